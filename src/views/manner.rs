//! How a sheet's views were drawn, as far as its lines leave that open.

/// How closely the lines are to be followed.
#[derive(Clone, Copy, PartialEq)]
pub enum Hand {
    Careful,
    Loose,
    /// All but the small chamfers and rounds that break the edges.
    Sharp,
    /// Not the traced lines, but the contours of their ink.
    Contoured,
    /// As they lie on a print, without moving them to meet the values.
    Measured,
}

/// What gives the part its depth.
#[derive(Clone, Copy, PartialEq)]
pub enum Body {
    /// A second view.
    Drawn,
    Flat,
    Turned,
}

/// Where hidden edges are drawn. A CAD system has a switch for each view, and for each edge.
#[derive(Clone, Copy, PartialEq)]
pub enum Hidden {
    Everywhere,
    InViewsWithDashes,
    Sparingly,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Manner {
    pub hand: Hand,
    pub body: Body,
    pub hidden: Hidden,
}

impl std::fmt::Display for Manner {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let body = ["", " as a plate", " as turned"][self.body as usize];
        let hand =
            ["", ", drawn loosely", ", with sharp edges", ", by its contours", ", as measured"][self.hand as usize];
        let hidden = ["", ", hidden lines in some", ", hidden lines left out"][self.hidden as usize];
        write!(f, "{body}{hand}{hidden}")
    }
}
