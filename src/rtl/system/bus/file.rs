//! The register file, made from the map.

use super::shadow::KEPT;
use super::transfer::{INDEX_BITS, Transfer};
use crate::config::registers::{Access, Field, Link, Pace, Register};
use crate::hdl::prelude::*;
use crate::hdl::term::when;

const DOC: &str = "\
The registers, on the bus's clock. An address without one reads zero and ignores writes.

An address is decoded as it arrives, into a `reads_*` or an `aims_at_*` bit, and is not kept.";

pub(super) fn file(map: &[Register]) -> Assembly {
    let mut assembly = Assembly::new("registers", DOC);
    let block = &mut assembly;
    block.declare("bus", Transfer::new(|width| input(width).ignored()), "From the bus");
    block.signal("send", input(1), "Loads the `*_sent` registers. One clock.");
    block.signal("receive", input(1), "Copies the `*_shown` registers. One clock.");
    let data = block.signal("read_data", output(32), "The register, in the clock after `bus_read`.");

    let (mut words, mut settings, mut copied) = (Vec::new(), Vec::new(), Vec::new());
    for register in map.iter().filter(|register| register.fields.iter().any(|field| field.built)) {
        let (name, fields) = (register.name, || register.fields.iter().filter(|field| field.built));
        let index =
            block.signal(&format!("{name}_index"), constant(INDEX_BITS, register.address / 4), register.doc);
        let (asked, bits) = (Term::named("bus_read_index"), register.count.ilog2());
        if bits > 0 {
            let inside = asked.slice(bits, INDEX_BITS - bits).equals(index.slice(bits, INDEX_BITS - bits));
            copied.push(inside & Term::named("capture_ready"));
            continue;
        }
        let mut is_asked = asked.equals(&index);
        let word = if let Some(pace) = register.pace() {
            // Until its first copy has come, it reads as after reset.
            let has_come = Term::named(if pace == Pace::EachRound { "has_round" } else { "has_frame" });
            copied.push(is_asked.clone() & &has_come);
            is_asked = is_asked & !has_come;
            fields().map(|field| field.reset << field.lsb).sum::<u32>().term()
        } else {
            let aimed = block.signal(&format!("aims_at_{name}"), reg(1).reset(0u32), "");
            let is_aimed = Term::named("bus_write_index").equals(index);
            block.logic(when(Term::named("bus_aim"), [aimed.set(is_aimed)]));
            let writes = aimed & Term::named("bus_write");
            settings.extend(fields().any(Field::is_setting).then(|| writes.clone()));
            Term::any_of(fields().map(|field| store(block, field, &writes).shifted_left(field.lsb)))
        };
        words.push(read(block, name, is_asked, word));
    }
    if !copied.is_empty() {
        block.signal("has_round", input(1), "The RAM has the window and the light.");
        block.signal("has_frame", input(1), "The RAM has a frame's counts.");
        let word = block.signal("copied", input(32), "From the RAM, in the clock after `bus_read`.");
        words.push(read(block, "copy", Term::any_of(copied), word));
    }
    block.logic(data.set(Term::any_of(words)));

    let written = block.signal("setting_written", output(1), "A setting is written. One clock.");
    block.logic(written.set(Term::any_of(settings)));
    interrupt(block, map);
    assembly
}

/// Returns `word` after a read that `is_asked` for it, and else zero.
fn read(block: &mut Assembly, name: &str, is_asked: Term, word: Term) -> Term {
    let reads = block.signal(&format!("reads_{name}"), reg(1).reset(0u32), "");
    block.logic(when(Term::named("bus_read"), [reads.set(is_asked)]));
    let part = block.signal(&format!("{name}_read"), wire(32), "");
    block.logic(part.set(reads.select(word, 0)));
    part
}

/// Declares what holds a field, and returns its value. `writes` is high when its register is written.
fn store(block: &mut Assembly, field: &Field, writes: &Term) -> Term {
    let &Field { signal, lsb, used, reset, doc, .. } = field;
    let data = Term::named("bus_write_data");
    let writes_byte = |byte: u32| writes.clone() & Term::named("bus_write_bytes").bit(byte);
    let writes_one = writes_byte(lsb / 8) & data.bit(lsb);
    let mut shown = || block.signal(&format!("{signal}_shown"), input(used), "From the pixel clock.");
    match field.access {
        Access::Constant => reset.term(),
        Access::ReadOnly if field.link == Link::Local => block.signal(signal, input(used), doc),
        Access::ReadOnly => {
            let shown = shown();
            let value = block.signal(signal, reg(used).reset(reset).handshaken(), doc);
            block.logic(when(Term::named("receive"), [value.set(shown)]));
            if signal == "video" {
                // The pixel side cannot say that its clock has stopped.
                return value & !Term::named("clock_stopped");
            }
            value
        }
        Access::WriteOneToClear => {
            let event = match field.link {
                Link::Local => block.signal(&format!("{signal}_event"), input(1), "Sets the flag."),
                Link::Onset(of) => {
                    Term::named(&format!("{of}_shown")) & Term::named("receive") & !Term::named(of)
                }
                _ => shown() & Term::named("receive"),
            };
            let flag = block.signal(signal, reg(1).reset(0u32).handshaken(), doc);
            block.logic(flag.set(event | (flag.clone() & !writes_one)));
            flag
        }
        Access::WriteOneToSet => {
            let set = block.signal(&format!("{signal}_set"), output(1), "A 1 is written. One clock.");
            block.logic(set.set(writes_one));
            block.signal(signal, input(1), doc)
        }
        Access::ReadWrite => {
            let is_read = matches!(signal, "hold" | "next_base" | "scanout_enable");
            let value = block.signal(signal, reg(used).reset(reset).output_if(is_read), doc);
            // A choice for each byte becomes its clock enable.
            let bytes = (lsb / 8..(lsb + used).div_ceil(8)).map(|byte| {
                let low = lsb.max(8 * byte);
                let width = (lsb + used).min(8 * byte + 8) - low;
                writes_byte(byte).select(data.slice(low, width), value.slice(low - lsb, width))
            });
            let mut bytes: Vec<_> = bytes.collect();
            block.logic(value.set(if bytes.len() == 1 { bytes.remove(0) } else { Term::packed(bytes) }));
            if field.is_setting() {
                send(block, field);
            }
            value
        }
    }
}

/// Passes a setting on to the pixel clock, unless it is held.
fn send(block: &mut Assembly, &Field { signal, used, reset, .. }: &Field) {
    let released = reg(used).reset(reset).output_if(signal == KEPT);
    let released = block.signal(&format!("{signal}_released"), released, "As before `hold`.");
    let sent = block.signal(&format!("{signal}_sent"), reg(used).output(), "To the pixel clock.");
    block.logic(when(!Term::named("hold"), [released.set(Term::named(signal))]));
    // Even a reset waits for its turn, or the pixel clock could catch half of it.
    block.logic(when(Term::named("send"), [sent.set(released), when(Term::named("rst"), [sent.set(reset)])]));
}

/// Each flag raises `irq` if the field of the same name in `irq_enable` is set.
fn interrupt(block: &mut Assembly, map: &[Register]) {
    let fields = |name| map.iter().filter(move |it| it.name == name).flat_map(|it| &it.fields);
    let pairs = fields("flags").zip(fields("irq_enable")).filter(|(flag, _)| flag.built);
    let doc = "High while a bit is set in both `flags` and `irq_enable`. On the bus's clock.";
    let irq = block.signal("irq", reg(1).reset(0u32).output(), doc);
    block.logic(irq.set(Term::any_of(
        pairs.map(|(flag, enable)| Term::named(flag.signal) & Term::named(enable.signal)),
    )));
}
