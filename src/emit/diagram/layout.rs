//! Places the boxes in three columns: video along the top, the work between frames below it, and control last.

use askama::Template;

use super::groups::{Block, Groups, Job};
use crate::hdl::Module;

/// The room for ports' names on either side, and between boxes.
const MARGIN: usize = 150;
const COLUMN_GAP: usize = 56;
const ROW_GAP: usize = 44;
/// Inside a box: its padding, its title, a line of text, and a letter of a module's name.
const PAD: usize = 8;
const TITLE: usize = 28;
const LINE: usize = 16;
const LETTER: usize = 8;

/// The ports that are named at each arrow, of those that the core has. A `*` stands for the rest of a name.
const VIDEO_IN: &[&str] = &["in_*", "s_axis_video_*", "m_axi_*", "wbm_*"];
const VIDEO_OUT: &[&str] = &["out_*", "m_axis_video_*"];
const LIGHTS: &[&str] = &["backlight", "light", "pwm", "lamp", "led_*", "tlc_*", "spi_*", "i2c_*"];
const BUSES: &[&str] = &["s_axi_*", "wb_*"];

#[derive(Clone, Copy)]
struct Area {
    x: usize,
    y: usize,
    width: usize,
    height: usize,
}

struct Text {
    x: usize,
    y: usize,
    class: &'static str,
    words: String,
}

#[derive(Template, Default)]
#[template(path = "diagram.svg", escape = "html")]
pub(super) struct Drawing {
    top: String,
    width: usize,
    height: usize,
    /// The width of a column.
    column: usize,
    areas: Vec<(&'static str, Area)>,
    texts: Vec<Text>,
    /// From x and y, to x and y.
    arrows: Vec<[usize; 4]>,
}

impl Drawing {
    pub fn of(top: &Module, groups: &Groups) -> Self {
        let jobs = [Job::Input, Job::Raise, Job::Output, Job::Count, Job::Decide, Job::Light, Job::Control];
        let widest = jobs.into_iter().flat_map(|job| groups.doing(job)).map(letters).max().unwrap_or(0);
        let column = widest.max(20) * LETTER + 4 * PAD;
        let width = 2 * MARGIN + 3 * column + 2 * COLUMN_GAP;
        let mut drawing = Self { top: top.name.clone(), width, column, height: 2 * PAD, ..Self::default() };
        drawing.draw(top, groups);
        let caption =
            format!("Module names start with {}_. The arrows show the main flow of data.", top.name);
        drawing.text(width / 2, drawing.height - PAD, "note middle", caption);
        drawing.height += PAD;
        drawing
    }

    fn draw(&mut self, top: &Module, groups: &Groups) {
        let (reads_memory, zoned) =
            (!named(top, &VIDEO_IN[2..]).is_empty(), named(top, &LIGHTS[..1]).is_empty());
        let source = if reads_memory { "Read the frame buffer" } else { "Take the stream" };
        let [input, output] =
            self.row(groups, [(Job::Input, source, 0, 1), (Job::Output, "Queue the stream", 2, 1)]);
        let [raise] = self.row(groups, [(Job::Raise, "Raise the pixels", 0, 3)]);
        let [count, decide, light] = self.row(
            groups,
            [
                (Job::Count, "Count each frame", 0, 1),
                (Job::Decide, "Decide between frames", 1, 1),
                (Job::Light, "Drive the light", 2, 1),
            ],
        );
        let [control] = self.row(groups, [(Job::Control, "Registers", 0, 3)]);

        self.enter(input.or(raise), named(top, VIDEO_IN));
        self.leave(output.or(raise), named(top, VIDEO_OUT));
        self.leave(light.or(decide), named(top, LIGHTS));
        self.enter(control, named(top, BUSES));
        self.leave(control, named(top, &["irq"]));
        self.upright(0, input, raise, "pixels");
        self.upright(2, raise, output, "pixels");
        self.upright(0, raise, count, "levels");
        self.upright(1, decide, raise, if zoned { "light field" } else { "window" });
        self.upright(0, count.filter(|_| !zoned), control, "results");
        self.upright(1, control, decide, "settings");
        self.upright(2, control, light, "settings");
        for (from, to) in [count.zip(decide), decide.zip(light)].into_iter().flatten() {
            self.arrows.push([from.x + from.width, from.y + TITLE, to.x, from.y + TITLE]);
        }
        let has_settings = top.ports.iter().any(|port| port.setting.is_some());
        if let Some(decide) = decide.filter(|_| has_settings && control.is_none()) {
            let (x, y) = (decide.x + decide.width / 2, decide.y + decide.height);
            self.arrows.push([x, y + TITLE, x, y]);
            self.text(x, y + TITLE + LINE, "port middle", "settings");
            self.height += TITLE;
        }
    }

    /// Adds a row of boxes of one height: each a job, its title, its first column and its columns. A job that no
    /// module does gets no box.
    fn row<const N: usize>(
        &mut self,
        groups: &Groups,
        boxes: [(Job, &str, usize, usize); N],
    ) -> [Option<Area>; N] {
        let y = self.height;
        let filled = boxes.map(|(job, title, first, columns)| {
            groups.doing(job).next()?;
            self.text(self.left(first) + PAD, y + TITLE - PAD, "title", title);
            let mut ends = vec![y + TITLE; columns];
            for block in groups.doing(job) {
                let shortest = (0..columns).min_by_key(|&column| ends[column])?;
                ends[shortest] = self.block(block, self.left(first + shortest) + PAD, ends[shortest]) + PAD;
            }
            let width = columns * (self.column + COLUMN_GAP) - COLUMN_GAP;
            Some(Area { x: self.left(first), y, width, height: ends.into_iter().max()? - y })
        });
        let Some(height) = filled.iter().flatten().map(|area| area.height).max() else { return filled };
        self.height += height + ROW_GAP;
        let boxes = filled.map(|area| Some(Area { height, ..area? }));
        self.areas.splice(0..0, boxes.iter().flatten().map(|area| ("job", *area)));
        boxes
    }

    /// Adds a block at this corner, and returns its lower edge.
    fn block(&mut self, block: &Block, x: usize, y: usize) -> usize {
        let height = (1 + block.inner.len()) * LINE + PAD;
        self.areas.push(("block", Area { x, y, width: self.column - 2 * PAD, height }));
        let inner = block.inner.iter().map(|(depth, label)| (*depth, label));
        for (line, (depth, label)) in [(0, &block.label)].into_iter().chain(inner).enumerate() {
            self.text(x + PAD + 2 * depth * LETTER, y + (line + 1) * LINE, "module", label);
        }
        y + height
    }

    fn left(&self, column: usize) -> usize {
        MARGIN + column * (self.column + COLUMN_GAP)
    }

    /// An arrow in this column, between boxes of two rows.
    fn upright(&mut self, column: usize, from: Option<Area>, to: Option<Area>, label: &str) {
        let Some((from, to)) = from.zip(to) else { return };
        let x = self.left(column) + self.column / 2;
        let (start, end) =
            if from.y < to.y { (from.y + from.height, to.y) } else { (from.y, to.y + to.height) };
        self.arrows.push([x, start, x, end]);
        self.text(x + PAD, (start + end) / 2 + PAD / 2, "note", label);
    }

    fn enter(&mut self, area: Option<Area>, ports: Vec<&str>) {
        let Some(area) = area.filter(|_| !ports.is_empty()) else { return };
        self.arrows.push([2 * PAD, area.y + TITLE, area.x, area.y + TITLE]);
        self.list(2 * PAD, area.y, "port", ports);
    }

    fn leave(&mut self, area: Option<Area>, ports: Vec<&str>) {
        let Some(area) = area.filter(|_| !ports.is_empty()) else { return };
        self.arrows.push([area.x + area.width, area.y + TITLE, self.width - 2 * PAD, area.y + TITLE]);
        self.list(self.width - MARGIN + PAD, area.y, "port", ports);
    }

    /// The first port stands above the arrow of a box at `y`, and the others below it.
    fn list(&mut self, x: usize, y: usize, class: &'static str, ports: Vec<&str>) {
        for (line, port) in ports.into_iter().enumerate() {
            self.text(x, y + TITLE + if line == 0 { 0 } else { line * LINE + PAD + 2 } - PAD, class, port);
        }
    }

    fn text(&mut self, x: usize, y: usize, class: &'static str, words: impl Into<String>) {
        self.texts.push(Text { x, y, class, words: words.into() });
    }
}

/// The letters of a block's longest line, with its indent.
fn letters(block: &Block) -> usize {
    let inner = block.inner.iter().map(|(depth, label)| 2 * depth + label.chars().count());
    inner.fold(block.label.chars().count(), usize::max)
}

/// Those of `patterns` that match a port of `top`.
fn named<'a>(top: &Module, patterns: &[&'a str]) -> Vec<&'a str> {
    let matches = |pattern: &str, name: &str| {
        pattern.strip_suffix('*').map_or(name == pattern, |it| name.starts_with(it))
    };
    patterns
        .iter()
        .copied()
        .filter(|pattern| top.ports.iter().any(|port| matches(pattern, &port.name)))
        .collect()
}
