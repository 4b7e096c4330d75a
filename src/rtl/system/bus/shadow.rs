//! The pixel clock's copies of the registers, made from the map.

use crate::config::registers::{Field, Link, Register, crossing};
use crate::config::settings::Read;
use crate::hdl::prelude::*;
use crate::hdl::term::when;

const DOC: &str =
    "The registers as the pixel clock sees them: settings for the core, and results held steady for the bus.";

/// The setting that `rst` takes from its register, since its configured value could light a dark panel.
pub(super) const KEPT: &str = "brightness";

pub(super) fn shadow(map: &[Register]) -> Assembly {
    let mut block = Assembly::new("shadow", DOC);
    block.signal("show", input(1), "Loads the `*_shown` registers. One clock.");
    block.signal(
        "take_early",
        input(1).ignored(),
        "Copies the settings that the core needs two clocks sooner. One clock.",
    );
    block.signal("take", input(1), "Copies the others. One clock.");
    block.signal("sample", input(1).ignored(), "Moves the settings that act at once on by one step.");
    block.signal("apply", input(1).ignored(), "Lets them through.");
    block.signal("bus_was_reset", input(1).ignored(), "From the bus's clock: its registers mean something.");
    for field in crossing(map) {
        match field.link {
            Link::Setting(_) => setting(&mut block, field),
            Link::Copied(_) => {}
            _ => result(&mut block, field),
        }
    }
    block
}

fn setting(block: &mut Assembly, field: &Field) {
    let &Field { signal, used, reset, doc, link, .. } = field;
    let sent = block.signal(&format!("{signal}_sent"), input(used), "From the bus's clock.");
    if link != Link::Setting(Read::Always) {
        let value = block.signal(signal, reg(used).reset(reset).output().handshaken(), doc);
        let take = if link == Link::Setting(Read::BeforeFrameEnd) { "take_early" } else { "take" };
        return block.logic(when(Term::named(take), [value.set(sent)]));
    }
    let value = block.signal(signal, output(used), doc);
    let taken = block.signal(&format!("{signal}_taken"), reg(used).handshaken(), "");
    let sampled = block.signal(&format!("{signal}_sampled"), reg(used), "");
    let applied = block.signal(&format!("{signal}_applied"), reg(used), "");
    let rst = block.rst.term();
    // The core reads these in reset, which may last only one clock.
    let mut shown = rst.select(reset, &applied);
    if signal == KEPT {
        let doc = "From the bus's clock. Read only in reset, when there may be no time for a handshake.";
        let released = block.signal(&format!("{signal}_released"), input(used), doc);
        let bypass = block.add(&format!("{signal}_bypass"), Bypass::new(used));
        let bypasses = rst.clone() & Term::named("bus_was_reset");
        connect!(block, bypass { usual: shown, bypasses: bypasses, other: released });
        shown = bypass.chosen.term();
    }
    block.logic(value.set(shown));
    let steps = [("take", &taken, &sent), ("sample", &sampled, &taken), ("apply", &applied, &sampled)];
    steps.iter().for_each(|(gate, to, from)| block.logic(when(Term::named(gate), [to.set(from)])));
    block.logic(when(rst, steps.map(|(_, to, _)| to.set(&value))));
}

fn result(block: &mut Assembly, field: &Field) {
    let &Field { signal, used, doc, link, .. } = field;
    let mut value = block.signal(signal, input(used), doc);
    let shown = block.signal(&format!("{signal}_shown"), reg(used).output(), "To the bus's clock.");
    if link != Link::Status {
        let seen = block.signal(&format!("{signal}_seen"), reg(1).reset(0u32), "Since the last `show`.");
        block.logic(seen.set(value | (seen.clone() & !Term::named("show"))));
        value = seen;
    }
    block.logic(when(Term::named("show"), [shown.set(value)]));
}
