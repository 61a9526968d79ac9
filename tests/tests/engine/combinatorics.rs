use std::collections::HashMap;

use grasp_engine::{Listing, Workspace};

use crate::expr;
use crate::generate::{Dice, holds};

#[test]
fn discarded_parts_of_a_pair_are_never_built() {
    assert_eq!(Workspace::new().pair_check(&format!("{}{} = I", "L".repeat(60), "D".repeat(60))), Ok(true));
}

#[test]
fn a_letter_can_be_added_or_replaced() {
    let mut workspace = Workspace::new();
    workspace.define_pair_letter("X = <Rx,Lx>").unwrap();
    workspace.define_pair_letter("Sa = <La,La>").unwrap();
    assert_eq!(workspace.pair_reduce("SX<a,b>").unwrap().to_string(), "<b, b>");
    assert!(workspace.define_pair_letter("Y = <x,y>").is_err());
}

#[test]
fn the_thesis_equations_follow_from_the_identities() {
    for (letters, short, long) in [("ABS", "A", "SBSBS"), ("QTC", "Q", "TCTCT")] {
        let rules = Workspace::new().pair_identities(Some(letters), 5).unwrap();
        let mut word = long.to_owned();
        while let Some((first, later)) = rules.iter().find(|rule| word.contains(&rule.1)) {
            word = word.replacen(later, first.trim_matches('I'), 1);
        }
        assert_eq!(word, short);
    }
}

#[test]
fn reduction_agrees_with_the_numeric_pairing() {
    let split = |z: u128| (u128::from((z + 1).trailing_zeros()), (z + 1) >> ((z + 1).trailing_zeros() + 1));
    let join = |x: u128, y: u128| (x < 60 && y < 1 << 60).then(|| ((2 * y + 1) << x) - 1);
    let apply = |z: u128, letter: char| {
        let (l, r) = split(z);
        match letter {
            'L' => Some(l),
            'R' => Some(r),
            'S' => join(r, l),
            'D' => join(z, z),
            'B' => join(join(l, split(r).0)?, split(r).1),
            _ => join(split(l).0, join(split(l).1, r)?),
        }
    };
    let (mut workspace, mut compared) = (Workspace::new(), 0);
    for code in 0..6usize.pow(4) {
        let word: String = (0..4).map(|place| char::from(b"LRSDBA"[code / 6usize.pow(place) % 6])).collect();
        let Some(wanted) = word.chars().rev().try_fold(code as u128 % 23, apply) else { continue };
        let normal = workspace.pair_reduce(&word).unwrap().to_string();
        assert_eq!(workspace.pair_eval(&normal.replace('x', &(code % 23).to_string())), Ok(wanted.into()), "{word}");
        compared += 1;
    }
    assert!(compared > 500);
    holds(
        100,
        (|x: u8, y: u32| {
            let (mut workspace, code) = (Workspace::new(), expr(&format!("2^{x}*(2*{y} + 1) - 1")));
            assert_eq!(workspace.pair_decode(&code).unwrap().to_string(), format!("<{x}, {y}>"));
            assert_eq!(workspace.pair_eval(&format!("SDR(<{x}, {y} - {y} + 1>)")), Ok(5.into()));
        }) as fn(u8, u32),
    );
}

#[test]
fn rank_and_unrank_are_inverse_and_triangles_tile_the_polygon() {
    holds(
        100,
        (|mut dice: Dice| {
            let (sides, mut workspace) = (dice.roll(3, 200) as usize, Workspace::new());
            let sample =
                workspace.random_triangulations(sides, dice.roll(0, 800) as u64, 1).unwrap().advance().unwrap().clone();
            grasp_tests::word(&sample.to_string()).unwrap();
            // With vertex `k` at `(k, k^2)`, twice the areas are whole numbers. Each inner edge must border two triangles.
            let area = |[a, b, c]: [u32; 3]| u64::from(b - a) * u64::from(c - b) * u64::from(c - a);
            assert_eq!(
                sample.triangles().map(area).sum::<u64>(),
                (2..sides as u32).map(|k| area([1, k, k + 1])).sum::<u64>()
            );
            let mut borders = HashMap::new();
            sample
                .triangles()
                .flat_map(|[a, b, c]| [[a, b], [b, c], [a, c]])
                .for_each(|edge| *borders.entry(edge).or_insert(0) += 1);
            assert!(sample.diagonals().all(|edge| borders[&edge] == 2) && borders.len() == 2 * sides - 3);
        }) as fn(Dice),
    );
}

#[test]
fn the_fast_listing_is_the_plain_one_and_shards_join_up() {
    let mut workspace = Workspace::new();
    let (mut all, mut words, mut triangles) = (workspace.triangulations(13).unwrap(), String::new(), String::new());
    while let Some(next) = all.advance() {
        words += &format!("{next}\n");
        triangles += &(next.triangles().map(|[a, b, c]| format!("{a}-{b}-{c}")).collect::<Vec<_>>().join(" ") + "\n");
    }
    assert_eq!(words.lines().count(), 58786);
    for (listing, wanted) in [(Listing::Word, words), (Listing::Triangles, triangles)] {
        let mut out = Vec::new();
        (1..=7).for_each(|shard| {
            workspace.triangulation_shard(13, shard, 7).unwrap().write_lines(listing, &mut out, usize::MAX);
        });
        assert!(out == wanted.as_bytes());
    }
    let mut all = workspace.triangulations(12).unwrap();
    assert_eq!(allocation_counter::measure(|| while all.advance().is_some() {}).count_total, 0);
}

#[test]
fn samples_are_uniform() {
    let (mut samples, mut counts) = (Workspace::new().random_triangulations(7, 1, 42_000).unwrap(), HashMap::new());
    while let Some(sample) = samples.advance() {
        *counts.entry(sample.to_string()).or_insert(0.0f64) += 1.0;
    }
    // With 41 degrees of freedom, a fair sampler passes 75 once in a thousand seeds.
    assert!(counts.len() == 42 && counts.values().map(|count| (count - 1000.0).powi(2) / 1000.0).sum::<f64>() < 75.0);
}
