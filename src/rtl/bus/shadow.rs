//! The pixel clock's copies of the registers, made from the map.

use crate::hdl::builder::{Builder, net, when};
use crate::hdl::prelude::{input, output, reg};
use crate::registers::{Field, Link, Register};

const DOC: &str = " The registers as the pixel clock sees them: settings for the core, and results held steady for the bus.\n";

pub(super) fn shadow(map: &[Register]) -> Builder {
    let mut block = Builder::new("shadow", DOC);
    block.declare("show", input(1), "Loads the `*_shown` registers. One clock.");
    block.declare(
        "take_early",
        input(1),
        "Copies the settings that the core needs two clocks sooner. One clock.",
    );
    block.declare("take", input(1), "Copies the others. One clock.");
    block.declare("apply", input(1), "Lets through the settings that act at once.");
    let mut seen = Vec::new();
    for field in map.iter().flat_map(|register| &register.fields).filter(|field| field.built) {
        if field.is_setting() {
            setting(&mut block, field);
        } else if field.link != Link::Local && !seen.contains(&field.signal) {
            seen.push(field.signal);
            result(&mut block, field);
        }
    }
    block
}

fn setting(block: &mut Builder, field: &Field) {
    let &Field { signal, used, reset, doc, link, .. } = field;
    let sent = block.declare(&format!("{signal}_sent"), input(used), "From the bus's clock.");
    if link != Link::Live {
        let value = block.declare(signal, reg(used).reset(reset).output(), doc);
        let take = if link == Link::SampledEarly { "take_early" } else { "take" };
        return block.add(when(net(take), [value.set(sent)]));
    }
    let value = block.declare(signal, output(used), doc);
    let taken = block.declare(&format!("{signal}_taken"), reg(used).reset(reset), "");
    let applied = block.declare(&format!("{signal}_applied"), reg(used).reset(reset), "");
    block.add(when(net("take"), [taken.set(sent)]));
    block.add(when(net("apply"), [applied.set(taken)]));
    block.add(value.set(applied));
    // The core reads these in reset, which may last only one clock.
    block.add(when(net("rst"), [value.set(reset)]));
}

fn result(block: &mut Builder, field: &Field) {
    let &Field { signal, used, doc, link, .. } = field;
    let mut value = block.declare(signal, input(used), doc);
    let shown = block.declare(&format!("{signal}_shown"), reg(used).output(), "To the bus's clock.");
    if link == Link::Event {
        let seen = block.declare(&format!("{signal}_seen"), reg(1).reset(0u32), "Since the last `show`.");
        block.add(seen.set(value | (seen.clone() & !net("show"))));
        value = seen;
    }
    block.add(when(net("show"), [shown.set(value)]));
}
