//! The light that each zone's part of a frame asks for.

use super::super::frame::Frame;
use crate::config::Config;
use crate::config::zones::{BLACK, BRIGHT, DARK, FULL, Gathering, Plan};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Need {
    /// The light that shows the zone's peak.
    pub light: u32,
    /// Much of the zone is exactly at its peak, or that stands out against black, so any shortfall would show.
    pub flat: bool,
}

/// Follows the brightest part of a zone, but gives way on a few stray pixels.
#[derive(Clone, Copy, Default)]
struct Peak {
    /// An 8-bit level, and `creep_bits` below it.
    height: u32,
    /// The groups that were exactly at the peak since it last jumped.
    level_groups: u32,
}

impl Peak {
    /// `before` is the level of the group to the left. Bright on dark gets no allowance, and on black it counts as flat.
    fn take(&mut self, level: u32, before: u32, rules: Gathering) {
        let (peak, bright) = (self.height >> rules.creep_bits, level >= BRIGHT);
        let least = if bright && before < DARK { level } else { level.saturating_sub(rules.allowance) };
        if least > peak {
            *self = Self { height: least << rules.creep_bits, level_groups: 0 };
        } else if level > peak {
            self.height += 1;
        } else if level == peak {
            self.level_groups += 1;
        }
        if bright && before < BLACK && level >= peak {
            self.level_groups = rules.flat_groups;
        }
    }
}

/// Row by row, for a frame of the panel's size.
pub(super) fn gather(config: &Config, plan: &Plan, frame: &Frame) -> Vec<Need> {
    let (grid, rules) = (plan.grid, plan.gathering);
    let (top, spare_bits) = (config.color.top(), config.color.bits() - 8);
    // A group or a line belongs to the zone that its middle lies in.
    let zone = |index: u32, count: u32, zones: u32| ((2 * index + 1) * zones / (2 * count)) as usize;
    let columns: Vec<_> = (0..rules.groups).map(|group| zone(group, rules.groups, grid.columns)).collect();
    let mut peaks = vec![Peak::default(); grid.count() as usize];
    for (line, y) in frame.pixels.chunks(frame.width as usize).zip(0..frame.height) {
        let row = &mut peaks[zone(y, frame.height, grid.rows) * grid.columns as usize..];
        let mut before = BRIGHT;
        for (group, &column) in line.chunks(1 << rules.group_bits).zip(&columns) {
            let brightest = group.as_flattened().iter().max().map_or(0, |&code| u32::from(code));
            let level = brightest.min(top) >> spare_bits;
            row[column].take(level, std::mem::replace(&mut before, level), rules);
        }
    }
    let need = |peak: &Peak| {
        let code = (((peak.height >> rules.creep_bits) + 1) << spare_bits) - 1;
        let (black, swing) =
            (config.picture.black(config.color.bits()), config.picture.swing(config.color.bits()));
        let light = (f64::from(FULL)
            * config.light_of(f64::from(code.saturating_sub(black)) / f64::from(swing)))
        .ceil();
        Need { light: (light as u32).max(plan.floor), flat: peak.level_groups >= rules.flat_groups }
    };
    peaks.iter().map(need).collect()
}
