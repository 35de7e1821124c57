//! Two circles about one centre print as one if they are less than a pen's width apart. Their two values still say
//! that there are two, and where.

use super::{Line, Style, View};
use crate::annotation::Sheet;
use crate::geometry::{Arc, Bounds, Measure, Pixels, Shape, least};
use crate::lettering::Sign;
use std::ops::Range;

/// Line widths between two radii. Closer ones are one size that was rounded twice, and wider ones are traced apart.
const APART: Range<f64> = 0.4..1.3;

/// The whole circles that a view's diameters point at, each with the radius that its value gives.
fn stated(view: &View, sheet: &Sheet) -> Vec<Arc> {
    let diameters = sheet.dimensions.iter().filter(|own| own.agrees && own.callout.sign == Sign::Diameter);
    let circles = diameters.filter(|own| own.to_view.is_none()).filter_map(|own| match own.measure {
        Measure::Round { arc, .. } if view.on_sheet.contains(Pixels(arc.center)) => {
            Some(Arc::circle(view.place(Pixels(arc.center)), own.size * sheet.size.units.millimetres() / 2.0))
        }
        _ => None,
    });
    circles.collect()
}

/// Puts two circles in the place of what was traced of them. The nearer takes its style, and the other is doubtful.
fn redraw(view: &mut View, twins: [Arc; 2], width: f64) -> Option<()> {
    let [inner, outer] = twins.map(|own| own.radius);
    let is_of_them = |line: &Line| {
        let band = inner - width / 2.0..outer + width / 2.0;
        line.shape.arc().is_some() && line.shape.points(width).all(|p| band.contains(&(p - twins[0].center).norm()))
    };
    let whole = view.lines.iter().find(|own| own.is_sure() && own.shape.is_circle() && is_of_them(own))?.clone();
    let traced = *whole.shape.arc()?;
    let nearest = least([inner, outer], |radius| (radius - traced.radius).abs())?;
    // Nothing checks a doubtful line outside the view, so a wrong value would pass there.
    if nearest == inner && !view.bounds().encloses(&Bounds::of([traced.center]).grown(outer + width)) {
        return None;
    }
    view.lines.retain(|line| !is_of_them(line));
    view.lines.extend([inner, outer].map(|radius| {
        let style = if radius == nearest { whole.style } else { Style::Doubtful };
        Line::new(Shape::Arc(Arc::circle(traced.center, radius)), style)
    }));
    Some(())
}

/// Parts each such pair in a view, and gives the least distance between two. `width` is the outlines'.
pub fn part(view: &mut View, sheet: &Sheet, width: f64) -> Option<f64> {
    let circles = stated(view, sheet);
    let pairs = circles.iter().flat_map(|&inner| circles.iter().map(move |&outer| [inner, outer]));
    let twins = pairs.filter(|[inner, outer]| {
        (inner.center - outer.center).norm() < width && APART.contains(&((outer.radius - inner.radius) / width))
    });
    twins.filter_map(|own| redraw(view, own, width).map(|()| own[1].radius - own[0].radius)).reduce(f64::min)
}
