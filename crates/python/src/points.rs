//! Origins and destinations, as Python hands them over.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::work::exception;

/// Origins or destinations.
#[pyclass(frozen, module = "wayweave._native")]
pub(crate) struct Points(pub(crate) Arc<wayweave::Points>);

#[pymethods]
impl Points {
    /// A position with a NaN in it is unknown. Each kind of opportunity has a name, and a count for each point.
    #[new]
    fn new(
        py: Python,
        name: &str,
        points: Vec<(String, f64, f64)>,
        opportunities: Vec<(String, Vec<f64>)>,
    ) -> PyResult<Self> {
        let mut all = wayweave::Points::new(name);
        for (id, lat, lon) in points {
            if lat.is_nan() || lon.is_nan() {
                all.push_unplaced(id);
            } else {
                all.push(id, lat, lon).map_err(|error| exception(py, &error))?;
            }
        }
        for (name, counts) in opportunities {
            all.add_opportunities(name, counts).map_err(|error| exception(py, &error))?;
        }
        Ok(Self(Arc::new(all)))
    }
}
