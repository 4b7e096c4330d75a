//! Where each pixel is in its frame, as far as a core can tell. Dither depends on it.

use super::stage::Place;

#[derive(Default)]
pub struct Scan {
    /// The place of the next pixel on the same line. None before a frame's first.
    next: Option<Place>,
    line_ended: bool,
    /// Horizontal sync has changed since reset.
    synced: bool,
}

impl Scan {
    /// A clock of parallel video. A change of horizontal sync ends a line; without any, so does a pause.
    #[inline]
    pub fn clock(&mut self, active: bool, sync_edge: bool) {
        self.synced |= sync_edge;
        self.line_ended |= sync_edge || !(self.synced || active);
    }

    pub fn end_line(&mut self) {
        self.line_ended = true;
    }

    pub fn end_frame(&mut self) {
        self.next = None;
    }

    /// The place of a pixel that comes now.
    #[inline]
    pub fn pixel(&mut self) -> Place {
        let place = match self.next {
            None => Place::default(),
            Some(place) if self.line_ended => Place { column: 0, line: place.line + 1, ..place },
            Some(place) => place,
        };
        (self.next, self.line_ended) =
            (Some(Place { column: place.column + 1, count: place.count + 1, ..place }), false);
        place
    }
}
