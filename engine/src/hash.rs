//! Hash tables with a fixed seed, so that no result depends on the run.

pub(crate) use foldhash::fast::FixedState;

pub(crate) type HashMap<K, V> = hashbrown::HashMap<K, V, FixedState>;
pub(crate) type HashSet<K> = hashbrown::HashSet<K, FixedState>;
pub(crate) type IndexSet<K> = indexmap::IndexSet<K, FixedState>;
pub(crate) type IndexMap<K, V> = indexmap::IndexMap<K, V, FixedState>;

/// The odd number nearest to 2^64 over the golden ratio. A product with it has well mixed high bits.
pub(crate) const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
