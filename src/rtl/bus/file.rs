//! The register file, made from the map.

use super::INDEX_BITS;
use crate::hdl::builder::{Builder, Term, choose, net, union, when};
use crate::hdl::prelude::{constant, input, output, reg, wire};
use crate::registers::{Access, Field, Link, Register};

const DOC: &str =
    " The registers, on the bus's clock. An address without one reads zero and ignores writes.\n";

#[rustfmt::skip]
const INPUTS: [(&str, u32, &str); 8] = [
    ("bus_write", 1, "Writes a register. One clock."),
    ("bus_write_index", INDEX_BITS, "The register's index: its byte address over four."),
    ("bus_write_data", 32, "What to write."),
    ("bus_write_bytes", 4, "The bytes to write."),
    ("bus_read", 1, "Reads a register. One clock."),
    ("bus_read_index", INDEX_BITS, "The register's index: its byte address over four."),
    ("send", 1, "Loads the `*_sent` registers. One clock."),
    ("receive", 1, "Copies the `*_shown` registers. One clock."),
];

pub(super) fn file(map: &[Register]) -> Builder {
    let mut block = Builder::new("registers", DOC);
    for (name, width, doc) in INPUTS {
        block.declare(name, input(width), doc);
    }
    let data = block.declare(
        "bus_read_data",
        output(32),
        "The register, a clock after `bus_read` and until the next.",
    );
    let word = block.declare("read_word", reg(32).reset(0u32), "What was read, unless it is in an array.");
    let mask = block.declare("write_mask", wire(32), "The bits to write.");
    block.add(mask.set(union((0..32).map(|bit| net("bus_write_bytes").bit(bit / 8) << bit))));
    block.add(data.set(word.clone()));

    let (mut arms, mut settings, mut declared) = (Vec::new(), Vec::new(), Vec::new());
    for register in map.iter().filter(|register| register.fields.iter().any(|field| field.built)) {
        let label = format!("{}_index", register.name);
        let index = block.declare(&label, constant(INDEX_BITS, register.address / 4), register.doc);
        if register.count > 1 {
            array(&mut block, register, index);
            continue;
        }
        let writes = block.declare(&format!("writes_{}", register.name), wire(1), "");
        block.add(writes.set(net("bus_write") & net("bus_write_index").equals(index)));
        let mut parts = Vec::new();
        for field in register.fields.iter().filter(|field| field.built) {
            // Two fields may show one signal.
            let repeated = field.link == Link::Status && declared.contains(&field.signal);
            let value = if repeated { net(field.signal) } else { store(&mut block, field, writes.clone()) };
            declared.extend((field.link == Link::Status).then_some(field.signal));
            settings.extend(field.is_setting().then(|| writes.clone()));
            parts.push(value << field.lsb);
        }
        arms.push((label, word.set(union(parts))));
    }
    block.add(when(net("bus_read"), [choose(net("bus_read_index"), arms, word.set(0))]));

    let written = block.declare("setting_written", output(1), "A setting is written. One clock.");
    block.add(written.set(union(settings)));
    interrupt(&mut block, map);
    block
}

/// Declares what holds a field, and returns its value. `writes` is high when its register is written.
fn store(block: &mut Builder, field: &Field, writes: Term) -> Term {
    let &Field { signal, lsb, used, reset, doc, .. } = field;
    let (data, mask) = (net("bus_write_data"), net("write_mask"));
    let writes_one = writes.clone() & data.bit(lsb) & mask.bit(lsb);
    let mut shown = || block.declare(&format!("{signal}_shown"), input(used), "From the pixel clock.");
    match field.access {
        Access::Constant => reset.into(),
        Access::ReadOnly if field.link == Link::Local => block.declare(signal, input(used), doc),
        Access::ReadOnly => {
            let shown = shown();
            let value = block.declare(signal, reg(used).reset(reset), doc);
            block.add(when(net("receive"), [value.set(shown)]));
            value
        }
        Access::WriteOneToClear => {
            let event = match field.link {
                Link::Local => block.declare(&format!("{signal}_event"), input(1), "Sets the flag."),
                _ => shown() & net("receive"),
            };
            let flag = block.declare(signal, reg(1).reset(0u32), doc);
            block.add(flag.set(event | (flag.clone() & !writes_one)));
            flag
        }
        Access::WriteOneToSet => {
            let set = block.declare(&format!("{signal}_set"), output(1), "A 1 is written. One clock.");
            block.add(set.set(writes_one));
            block.declare(signal, input(1), doc)
        }
        Access::ReadWrite => {
            let is_read = matches!(signal, "hold" | "next_base");
            let value = block.declare(signal, reg(used).reset(reset).output_if(is_read), doc);
            let (data, mask) = (data >> lsb, mask >> lsb);
            block.add(when(writes, [value.set((data & mask.clone()) | (value.clone() & !mask))]));
            if field.is_setting() {
                send(block, field);
            }
            value
        }
    }
}

/// Passes a setting on to the pixel clock, unless it is held.
fn send(block: &mut Builder, &Field { signal, used, reset, .. }: &Field) {
    let released = block.declare(&format!("{signal}_released"), reg(used).reset(reset), "As before `hold`.");
    let sent = block.declare(&format!("{signal}_sent"), reg(used).output(), "To the pixel clock.");
    block.add(when(!net("hold"), [released.set(net(signal))]));
    // Even a reset waits for its turn, or the pixel clock could catch half of it.
    block.add(when(net("send"), [sent.set(released), when(net("rst"), [sent.set(reset)])]));
}

/// The histogram's copy, whose RAM answers as soon as the other registers do.
fn array(block: &mut Builder, register: &Register, index: Term) {
    let (field, bits) = (&register.fields[0], register.count.ilog2());
    let entry = block.declare(field.signal, input(field.used), field.doc);
    let chosen =
        block.declare(&format!("reads_{}", register.name), reg(1).reset(0u32), "The last read was of it.");
    let inside = (net("bus_read_index") >> bits).equals(index >> bits);
    block.add(when(net("bus_read"), [chosen.set(inside & net("capture_ready"))]));
    block.add(when(chosen, [net("bus_read_data").set(entry)]));
}

/// Each flag raises `irq` if the field of the same name in `irq_enable` is set.
fn interrupt(block: &mut Builder, map: &[Register]) {
    let fields = |name| map.iter().filter(move |it| it.name == name).flat_map(|it| &it.fields);
    let pairs = fields("flags").zip(fields("irq_enable")).filter(|(flag, _)| flag.built);
    let doc = "High while a bit is set in both `flags` and `irq_enable`. On the bus's clock.";
    let irq = block.declare("irq", reg(1).reset(0u32).output(), doc);
    block.add(irq.set(union(pairs.map(|(flag, enable)| net(flag.signal) & net(enable.signal)))));
}
