//! Pictures of an expression. Each token is a node, and the edges come from the left bounds.

use super::latex_names::{escape_text, name_to_latex};
use super::put;
use crate::expr::{Constant, Token, View};

pub(crate) const PACKAGES: &str = "\\usepackage{tikz}\n";

/// The room for a picture on the page, in centimetres.
const PAGE: (f64, f64) = (16.0, 20.0);

pub(super) fn write_dot(view: View<'_>, out: &mut String) {
    out.push_str("digraph expression {\n  ordering=out;\n  node [fontname=\"Helvetica\"];\n  edge [arrowhead=none];\n");
    for node in view.span().map(|at| view.expr().at(at)) {
        // No token holds a quote or a backslash.
        let shape = if node.grasp() == 0 { "box" } else { "ellipse" };
        put!(out, "  n{} [label=\"{}\", shape={shape}];\n", node.index(), node.spelling());
        node.operands().for_each(|operand| put!(out, "  n{} -> n{};\n", node.index(), operand.index()));
    }
    out.push('}');
}

fn label(node: View<'_>) -> String {
    match node.token() {
        Token::Symbol(_) | Token::Bound(_) | Token::Apply(..) => format!("${}$", name_to_latex(&node.spelling())),
        Token::Constant(Constant::Pi) => "$\\pi$".to_owned(),
        Token::Call(function, _) if function.is_comparison() => format!("${}$", function.row().latex[0]),
        Token::Mul => "$\\times$".to_owned(),
        Token::Pow => "$\\wedge$".to_owned(),
        Token::Sub | Token::Neg => "$-$".to_owned(),
        _ => escape_text(&node.spelling()),
    }
}

/// Leaves stand side by side in postfix order, and each operator above the middle of its operands.
pub(crate) fn tikz_picture(view: View<'_>) -> String {
    let (first, nodes) = (view.left_bound(), view.span().map(|at| view.expr().at(at)));
    let (mut places, mut width) = (Vec::<(f64, f64)>::new(), 0.0);
    for node in nodes.clone() {
        let x = if node.grasp() == 0 {
            let room = 0.7 + 0.18 * node.spelling().chars().count() as f64;
            width += room;
            width - room / 2.0
        } else {
            node.operands().map(|operand| places[operand.index() - first].0).sum::<f64>() / node.operands().len() as f64
        };
        places.push((x, 0.0));
    }
    for node in nodes.clone().rev() {
        let below = places[node.index() - first].1 + 0.9;
        node.operands().for_each(|operand| places[operand.index() - first].1 = below);
    }
    let height = places.iter().map(|place| place.1).fold(1.0, f64::max);
    let scale = (PAGE.0 / width).min(PAGE.1 / height).min(1.0);
    let mut picture = String::from("\\begin{center}\n");
    let out = &mut picture;
    put!(
        out,
        "\\begin{{tikzpicture}}[every node/.style={{draw, rounded corners, minimum size=5mm, scale={scale:.4}}}]\n"
    );
    for (node, (x, y)) in nodes.zip(places) {
        put!(out, "\\node (n{}) at ({:.3}, {:.3}) {{{}}};\n", node.index(), x * scale, -y * scale, label(node));
        node.operands().for_each(|operand| put!(out, "\\draw (n{}) -- (n{});\n", node.index(), operand.index()));
    }
    picture + "\\end{tikzpicture}\n\\end{center}\n"
}
