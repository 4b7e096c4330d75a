//! The printer by itself: random expressions under a Verilog simulator, and the rules of `hdl`.

use std::fs;

use rust_hdl_core::ast::{VerilogExpression as Ast, VerilogOp as Op, VerilogOpUnary, VerilogStatement};

use super::compile;
use super::prelude::*;
use super::word::{Word, mask};
use crate::host::tools::{self, IVERILOG, VERILATOR, VVP};

const INPUT_WIDTHS: [u32; 5] = [1, 3, 8, 8, 13];
const VECTORS: usize = 40;

/// A random expression, and its value for each input vector.
struct Sample(Ast, Vec<Word>);

fn unary(op: VerilogOpUnary, a: Sample, value: fn(Word) -> Word) -> Sample {
    Sample(Ast::Unary(op, a.0.into()), a.1.into_iter().map(value).collect())
}

fn binary(a: Sample, op: Op, b: Sample, value: fn(Word, Word) -> Word) -> Sample {
    let values = a.1.into_iter().zip(b.1).map(|(a, b)| value(a, b)).collect();
    Sample(Ast::Binary(a.0.into(), op, b.0.into()), values)
}

fn literal(value: u32) -> Sample {
    Sample(Ast::Literal(value.into()), vec![value.into(); VECTORS])
}

/// `top` says that the result goes straight to an assignment, where a difference is allowed.
fn sample(rng: &mut fastrand::Rng, inputs: &[Vec<Word>], depth: u32, top: bool) -> Sample {
    let (choice, small, input) = (rng.u32(..16), rng.u32(..5), rng.usize(..inputs.len()));
    let signal = Sample(Ast::Signal(format!("in_{input}")), inputs[input].clone());
    if depth == 0 {
        return if choice < 4 { literal([0, 1, 3, 255, 256][small as usize]) } else { signal };
    }
    let top = top && choice < 3;
    let (a, b) = (sample(rng, inputs, depth - 1, top), sample(rng, inputs, depth - 1, top));
    match choice {
        0 if top => binary(a, Op::Sub, b, |a, b| a - b),
        0 | 1 => binary(a, Op::Add, b, |a, b| a + b),
        2 => binary(a, Op::Mul, b, |a, b| a * b),
        3 => binary(a, Op::BitAnd, b, |a, b| a & b),
        4 => binary(a, Op::BitOr, b, |a, b| a | b),
        5 => binary(a, Op::BitXor, b, |a, b| a ^ b),
        6 => binary(a, Op::Shl, literal(small), |a, b| a << b),
        7 => binary(signal, Op::Shr, literal(small), |a, b| a >> b),
        8 => binary(a, Op::Eq, b, |a, b| (a == b).into()),
        9 => binary(a, Op::Ne, b, |a, b| (a != b).into()),
        10 => binary(a, Op::Lt, b, |a, b| (a < b).into()),
        11 => binary(a, Op::Ge, b, |a, b| (a >= b).into()),
        12 => unary(VerilogOpUnary::Not, a, |a| !a),
        13 => unary(VerilogOpUnary::Any, a, |a| a.any().into()),
        14 => unary(VerilogOpUnary::All, a, |a| a.all().into()),
        _ => binary(binary(a, Op::Shl, literal(8), |a, b| a << b), Op::BitOr, b, |a, b| a | b),
    }
}

/// A block with one output for each expression.
struct Expressions(Vec<(u32, Sample)>);

impl Part for Expressions {
    fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
        let mut scope = Scope::default();
        Vec::from(INPUT_WIDTHS.map(input::<Word>)).describe("in", "", &mut scope);
        for (index, (width, sample)) in self.0.iter().enumerate() {
            let name = format!("out_{index}");
            output::<Word>(*width).describe(&name, "", &mut scope);
            scope.logic.push(VerilogStatement::Assignment(Ast::Signal(name), sample.0.clone()));
        }
        parent.children.push((name.into(), doc.into(), scope));
    }
}

#[test]
fn random_expressions_mean_the_same_in_verilog() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let inputs = INPUT_WIDTHS.map(|width| {
        let value = |_| Word {
            value: ([0, 1, 2, !0, rng.u128(..), rng.u128(..)][rng.usize(..6)] & mask(width)) as i128,
            width,
        };
        (0..VECTORS).map(value).collect::<Vec<_>>()
    });
    let block =
        Expressions((0..600).map(|i| (rng.u32(1..40), sample(rng, &inputs, 1 + i % 3, true))).collect());

    let (mut bench, mut expected) = (String::from("module bench;\n"), String::new());
    for (index, width) in INPUT_WIDTHS.iter().enumerate() {
        bench += &format!("reg [{}:0] in_{index};\n", width - 1);
    }
    bench += "dut dut(.in_0(in_0), .in_1(in_1), .in_2(in_2), .in_3(in_3), .in_4(in_4));\ninitial begin\n";
    for vector in 0..VECTORS {
        bench.extend(
            inputs.iter().enumerate().map(|(i, values)| format!("in_{i} = {};\n", values[vector].value)),
        );
        bench += "#1;\n";
        for (index, (width, sample)) in block.0.iter().enumerate() {
            bench += &format!("$display(\"out_{index} %0d\", dut.out_{index});\n");
            expected += &format!("out_{index} {}\n", sample.1[vector].value as u128 & mask(*width));
        }
    }
    let dir = tempfile::tempdir().unwrap();
    let verilog = compile(&block, "dut").unwrap().remove(0).text;
    fs::write(dir.path().join("dut.v"), &verilog).unwrap();
    fs::write(dir.path().join("bench.v"), bench + "end\nendmodule\n").unwrap();
    let run = |tool: tools::Tool, args: &[&str]| {
        tools::run(tool.command().unwrap().args(args).current_dir(&dir)).unwrap()
    };
    run(IVERILOG, &["-g2001", "-o", "bench", "dut.v", "bench.v"]);
    let actual = run(VVP, &["bench"]);
    assert_eq!(actual.lines().count(), expected.lines().count());
    for (actual, expected) in actual.lines().zip(expected.lines()) {
        let name = format!("assign {} ", expected.split(' ').next().unwrap());
        assert_eq!(actual, expected, "{:?}", verilog.lines().find(|line| line.contains(&name)));
    }
    // Verilator's own folding finds some of the random comparisons constant.
    run(VERILATOR, &["--lint-only", "-Wall", "-Wno-UNSIGNED", "-Wno-CMPCONST", "dut.v"]);
}

block! {
    /// Counts, if it is enabled.
    Counter() as "counter" {
        enable: Bit = input(1),
        count: Bus = reg(4).reset(0u32).output(),
    }
}

#[logic(Counter)]
fn update(&mut self) {
    if self.enable.val() {
        self.count.next = self.count.val() + 1;
    }
}

block! {
    /// Passes a count on, or tries to.
    Optional(present: bool, latch: bool) as "optional" {
        enable: Bit = input(1).or_fixed(present, 0u32),
        total: Bus = output(4),
        counter: Counter = Counter::new(),
        latch: bool = latch,
    }
}

#[logic(Optional)]
fn update(&mut self) {
    self.counter.enable.next = self.enable.val();
    if !self.latch || self.enable.val() {
        self.total.next = self.counter.count.val();
    }
}

#[test]
fn a_part_that_is_switched_off_leaves_no_module() {
    let names = |present| -> Vec<String> {
        compile(&Optional::new(present, false), "top")
            .unwrap()
            .into_iter()
            .map(|module| module.name)
            .collect()
    };
    assert_eq!(names(true), ["top_counter", "top"]);
    assert_eq!(names(false), ["top"]);
}

#[test]
fn an_output_of_a_child_is_connected_without_a_net_between() {
    let top = compile(&Optional::new(true, false), "top").unwrap().pop().unwrap().text;
    assert!(top.contains(".count(total)") && !top.contains("assign"), "{top}");
}

#[test]
fn a_latch_is_refused() {
    let error = compile(&Optional::new(true, true), "top").err().unwrap();
    assert!(format!("{error:#}").contains("`total` is not assigned on every path"), "{error:#}");
}
