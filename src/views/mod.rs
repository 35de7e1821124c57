//! From a sheet's geometry layer to named views in the model's millimetres, sized by their dimensions.

mod arrangement;
mod breaks;
mod captions;
mod conventions;
mod dimensioning;
mod edge_breaks;
mod facing;
mod groups;
mod layouts;
mod loops;
mod manner;
pub mod parts;
mod rank;
mod reading;
mod removed;
mod roles;
mod sections;
mod sites;
mod sizing;
mod solver;
mod system;
mod threads;
mod ties;
mod unfolding;
mod unknowns;
mod unstated;
mod view;
mod warp;

pub use arrangement::Arrangement;
pub use dimensioning::Standing;
pub use facing::Facing;
pub use layouts::{Layout, all as layouts};
pub use loops::{Content, Continuity, Loop, Topology};
pub use sizing::Sizing;
pub use ties::Holes;
pub use view::{Line, Style, View};
