//! Which of a sweep's cores to pick.

use std::fmt;

use serde::Serialize;

use super::percent;
use crate::measure::psnr_text;
use crate::synth::Area;

/// A core that saves this share of the most comes close.
const CLOSE: f64 = 0.9;

/// One configuration, and what it did to the inputs.
#[derive(Clone, Serialize)]
pub(crate) struct Candidate {
    /// A mode, `display` or `zones`.
    pub family: String,
    /// What sets it apart in its family, as flags.
    pub setting: String,
    pub d: u32,
    /// How many, if it has them.
    pub zones: Option<u32>,
    pub saving: f64,
    /// That of the still or the clip that suffers most.
    pub psnr_worst_input: f64,
    pub area: Option<Area>,
    /// What generates it.
    pub command: String,
    /// It is a point of its family's curve.
    #[serde(skip)]
    pub on_curve: bool,
    #[serde(skip)]
    pub standing: Standing,
}

/// Whether a candidate may be recommended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    /// It needs another backlight, or longer blanking, than the user is known to have.
    Shown,
    Offered,
    /// It keeps hues, and holds the floor on any still.
    Safe,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Reason {
    Safest,
    SavesMost,
    Smallest,
}

#[derive(Serialize)]
pub(crate) struct Pick {
    pub reasons: Vec<Reason>,
    /// Its place among the candidates.
    #[serde(skip)]
    pub index: usize,
    #[serde(flatten)]
    pub candidate: Candidate,
}

#[derive(Serialize)]
pub(crate) struct Advice {
    /// In dB.
    pub floor: f64,
    /// The best first.
    pub picks: Vec<Pick>,
}

impl Advice {
    pub fn new(candidates: &[Candidate], floor: f64) -> Self {
        // Savings that print alike are alike.
        let saving = |it: &Candidate| (1000.0 * it.saving).round() as u32;
        let size =
            |it: &Candidate| it.area.as_ref().map(|area| (area.headline().0.ceil() as u32, area.block_rams));
        let fit =
            |it: &Candidate| it.standing != Standing::Shown && it.psnr_worst_input >= floor && saving(it) > 0;
        let mut ranked: Vec<_> = candidates.iter().enumerate().filter(|(_, it)| fit(it)).collect();
        ranked.sort_by(|(_, a), (_, b)| {
            let order = |it: &Candidate| (std::cmp::Reverse(saving(it)), size(it).unwrap_or((u32::MAX, 0)));
            order(a).cmp(&order(b)).then(b.psnr_worst_input.total_cmp(&a.psnr_worst_input))
        });
        let most = ranked.first();
        let close =
            ranked.iter().filter(|(_, it)| most.is_some_and(|most| it.saving >= CLOSE * most.1.saving));
        let chosen = [
            (Reason::Safest, ranked.iter().find(|(_, it)| it.standing == Standing::Safe)),
            (Reason::SavesMost, most),
            (Reason::Smallest, close.filter(|(_, it)| it.area.is_some()).min_by_key(|(_, it)| size(it))),
        ];
        let mut picks: Vec<Pick> = Vec::new();
        for (reason, found) in chosen {
            let Some(&(index, candidate)) = found else { continue };
            match picks.iter_mut().find(|pick| pick.index == index) {
                Some(pick) => pick.reasons.push(reason),
                None => picks.push(Pick { reasons: vec![reason], index, candidate: candidate.clone() }),
            }
        }
        Self { floor, picks }
    }

    pub(super) fn introduction(&self) -> String {
        if self.picks.is_empty() {
            format!(
                "No core saves anything and keeps every input at {} dB or better. Try a lower --psnr.",
                self.floor
            )
        } else {
            format!(
                "Of the cores that keep every input at {} dB or better (--psnr sets this floor):",
                self.floor
            )
        }
    }
}

impl Pick {
    pub(super) fn title(&self) -> String {
        let words = |reason: &Reason| match reason {
            Reason::Safest => "the one to ship",
            Reason::SavesMost => "saves most",
            Reason::Smallest => "smallest that comes close",
        };
        let title = self.reasons.iter().map(words).collect::<Vec<_>>().join("; ");
        title[..1].to_uppercase() + &title[1..]
    }

    /// What to expect on other content.
    pub(super) fn caveat(&self) -> &'static str {
        match (self.candidate.standing, self.candidate.family.as_str()) {
            (_, "zones") => {
                "It needs a backlight with these zones. It keeps hues, and holds the floor on any still."
            }
            (Standing::Safe, _) => "It keeps hues, and holds the floor on any still.",
            (_, "display") => "It keeps hues, but on other stills it holds only its own lower PSNR.",
            (_, "quality") => "It holds its PSNR on any still, but bright colors may shift.",
            _ => "It meets the floor on these inputs; on others it may not.",
        }
    }
}

impl Candidate {
    pub fn name(&self) -> String {
        match self.zones {
            Some(_) => self.setting.clone(),
            None => format!("{} {}, d = {}", self.family, self.setting, self.d).replace(" ,", ","),
        }
    }

    pub(super) fn area_text(&self) -> Option<String> {
        let area = self.area.as_ref()?;
        let (size, unit) = area.headline();
        let unit = if unit == "LUTs" { unit.into() } else { unit.to_lowercase() };
        Some(format!(
            "{} {unit}, {} block RAM{}",
            size.ceil(),
            area.block_rams,
            if area.block_rams == 1 { "" } else { "s" }
        ))
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}", self.introduction())?;
        for pick in &self.picks {
            let it = &pick.candidate;
            let area = it.area_text().map(|area| format!("; {area}")).unwrap_or_default();
            writeln!(
                f,
                "\n{}: {} saved, {} at worst{area}",
                pick.title(),
                percent(it.saving),
                psnr_text(it.psnr_worst_input)
            )?;
            writeln!(f, "  {}\n  {}", pick.caveat(), it.command)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_picks_meet_the_floor_and_the_small_one_comes_close() {
        let candidate = |(saving, psnr_worst_input, luts, standing)| Candidate {
            family: String::new(),
            setting: String::new(),
            d: 5,
            zones: None,
            saving,
            psnr_worst_input,
            area: Some(Area { luts, ..Area::default() }),
            command: String::new(),
            on_curve: true,
            standing,
        };
        let candidates = [
            (0.7, 13.0, 100, Standing::Offered),
            (0.6, 45.0, 100, Standing::Shown),
            (0.3, 40.0, 900, Standing::Offered),
            (0.28, 41.0, 500, Standing::Offered),
            (0.26, 50.0, 200, Standing::Offered),
            (0.25, 42.0, 800, Standing::Safe),
            (0.0, f64::INFINITY, 50, Standing::Offered),
        ]
        .map(candidate);
        let picks = |floor| -> Vec<_> {
            Advice::new(&candidates, floor).picks.into_iter().map(|pick| (pick.index, pick.reasons)).collect()
        };
        use Reason::{Safest, SavesMost, Smallest};
        assert_eq!(picks(40.0), [(5, vec![Safest]), (2, vec![SavesMost]), (3, vec![Smallest])]);
        assert_eq!(picks(44.0), [(4, vec![SavesMost, Smallest])]);
        assert_eq!(picks(60.0), []);
    }
}
