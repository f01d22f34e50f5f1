//! The public methods of other types that take a [`Planner`]. They are here, above the planner,
//! because the modules that do their work lie below it.

use std::io::{Read, Write};

use wayweave_search::Waypoint;

use crate::batch::{self, Batch, BatchReport};
use crate::isochrone::{self, Isochrones};
use crate::planner::Planner;
use crate::region::Location;
use crate::support::Error;

impl Batch {
    /// Answers the table in `queries`, which messages call `name`. A bad row never stops the others.
    pub fn run(
        &self,
        planner: &Planner,
        name: &str,
        queries: impl Read,
        out: impl Write,
    ) -> Result<BatchReport, Error> {
        batch::run(self, &planner.region, &planner.pool, name, queries, out)
    }
}

impl Isochrones {
    /// An SVG picture of the areas, over the streets of the planner that found them.
    pub fn to_svg(&self, planner: &Planner) -> String {
        isochrone::picture(self, planner.graph().streets())
    }
}

impl Location {
    /// What the engines of `planner` take, for the workspace's own crates.
    #[doc(hidden)]
    pub fn waypoint_in(&self, planner: &Planner) -> Result<&Waypoint, Error> {
        self.waypoint_of(planner.graph())
    }
}
