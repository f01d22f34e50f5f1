//! The classes of the native module. Parameters come as text, and are read as flags are.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use wayweave::{AccessRequest, Build, Error, IsochroneRequest, MatrixRequest, Options, Planner};
use wayweave::{
    Capture, DeparturesRequest, LiveSources, PlacesRequest, Progress, Request, Sources,
};

use crate::points::Points;
use crate::work::{Report, exception, run};

/// Names and values of parameters.
type Pairs = Vec<(String, String)>;

fn read<T: Default>(
    pairs: &Pairs,
    set: fn(&mut T, &str, &str) -> Result<(), Error>,
) -> Result<T, Error> {
    let mut all = T::default();
    pairs.iter().try_for_each(|(name, text)| set(&mut all, name, text))?;
    Ok(all)
}

/// The origins, the destinations, the request and the options of a matrix or of access.
type PointsQuery = (Py<Points>, Py<Points>, Pairs, Pairs);

/// One region.
#[pyclass(frozen, module = "wayweave._native")]
pub(crate) struct Graph(Arc<Planner>);

impl Graph {
    fn make(
        py: Python,
        report: &Report,
        make: impl FnOnce(&dyn Progress) -> Result<Planner, Error> + Send + 'static,
    ) -> PyResult<Self> {
        run(py, report, make).map(|planner| Self(Arc::new(planner)))
    }

    fn ask<T: Send + 'static>(
        &self,
        py: Python,
        report: &Report,
        ask: impl FnOnce(&Planner, &dyn Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let planner = Arc::clone(&self.0);
        run(py, report, move |progress| ask(&planner, progress))
    }

    /// Gives `ask` the points, the request as text, and the options.
    fn ask_of_points<T: Send + 'static>(
        &self,
        py: Python,
        (origins, destinations, request, options): PointsQuery,
        report: &Report,
        ask: impl FnOnce(
            &Planner,
            [&wayweave::Points; 2],
            &Pairs,
            &Options,
            &dyn Progress,
        ) -> Result<T, Error>
        + Send
        + 'static,
    ) -> PyResult<T> {
        let [origins, destinations] = [origins, destinations].map(|it| Arc::clone(&it.get().0));
        self.ask(py, report, move |planner, progress| {
            ask(
                planner,
                [&origins, &destinations],
                &request,
                &read(&options, Options::set)?,
                progress,
            )
        })
    }
}

#[pymethods]
impl Graph {
    /// `files` are the maps, feeds, GBFS systems, bike stations and park-and-ride sites.
    #[staticmethod]
    fn build(
        py: Python,
        files: [Vec<PathBuf>; 6],
        footpath_radius: Option<f64>,
        timezone: Option<String>,
        map_date: Option<String>,
        output: Option<PathBuf>,
        report: Report,
    ) -> PyResult<Self> {
        let mut all = Sources::default();
        [all.osm, all.gtfs, all.gbfs, all.bike_stations, all.park_ride, all.elevation] = files;
        all.footpath_radius = footpath_radius.unwrap_or(all.footpath_radius);
        (all.timezone, all.map_date) = (timezone, map_date);
        Self::make(py, &report, move |progress| match output {
            Some(output) => Build::new(all, output).run(progress),
            None => Planner::build(&all, progress),
        })
    }

    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        Self::make(py, &None, move |_| Planner::open(path))
    }

    /// Maps a file that nobody will write into, so that processes share its memory.
    #[staticmethod]
    fn open_shared(py: Python, path: PathBuf) -> PyResult<Self> {
        Self::make(py, &None, move |_| Planner::open_shared(path))
    }

    #[staticmethod]
    fn demo(py: Python) -> PyResult<Self> {
        Self::make(py, &None, |_| Planner::demo())
    }

    #[staticmethod]
    fn from_bytes(py: Python, snapshot: &[u8]) -> PyResult<Self> {
        let planner = py.detach(|| Planner::from_bytes(snapshot));
        planner.map(|planner| Self(Arc::new(planner))).map_err(|error| exception(py, &error))
    }

    fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        py.detach(|| self.0.write(&mut bytes))?;
        Ok(bytes)
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.ask(py, &None, move |planner, _| planner.save(path))
    }

    /// `lists` are the sources of GTFS-Realtime and of GBFS, and the headers.
    fn with_live(
        &self,
        py: Python,
        lists: [Vec<String>; 3],
        now: Option<String>,
        invented: bool,
    ) -> PyResult<Self> {
        let mut sources = LiveSources::default();
        [sources.realtime, sources.live_gbfs, sources.live_header] = lists;
        (sources.now, sources.invented) = (now, invented);
        self.ask(py, &None, move |planner, _| planner.with_live(&sources))
            .map(|it| Self(Arc::new(it)))
    }

    fn capture(&self, py: Python) -> Option<Capture> {
        py.detach(|| self.0.capture())
    }

    fn replaying(&self, py: Python, capture: Capture) -> Self {
        Self(Arc::new(py.detach(|| self.0.replaying(capture))))
    }

    fn index_was_rebuilt(&self) -> bool {
        self.0.index_was_rebuilt()
    }

    /// As JSON.
    fn info(&self, py: Python) -> String {
        py.detach(|| self.0.info().to_json())
    }

    /// As JSON.
    fn places(&self, py: Python, request: Pairs) -> PyResult<String> {
        self.ask(py, &None, move |planner, _| {
            Ok(serde_json::json!(planner.places(&read(&request, PlacesRequest::set)?)?).to_string())
        })
    }

    /// As JSON.
    fn departures(&self, py: Python, request: Pairs) -> PyResult<String> {
        self.ask(py, &None, move |planner, _| {
            Ok(planner.departures(&read(&request, DeparturesRequest::set)?)?.to_json())
        })
    }

    /// As JSON.
    fn plan(&self, py: Python, request: Pairs, options: Pairs) -> PyResult<String> {
        self.ask(py, &None, move |planner, _| {
            let plan = planner.plan(&read(&request, Request::set)?, &read(&options, Options::set)?);
            plan.map(|plan| plan.to_json())
        })
    }

    /// As GeoJSON.
    fn isochrone(
        &self,
        py: Python,
        request: Pairs,
        options: Pairs,
        report: Report,
    ) -> PyResult<String> {
        self.ask(py, &report, move |planner, progress| {
            let request = read(&request, IsochroneRequest::set)?;
            Ok(planner.isochrone(&request, &read(&options, Options::set)?, progress)?.to_geojson())
        })
    }

    /// Checks a matrix, and gives its columns, warnings, time and whole options as JSON.
    fn describe_matrix(&self, py: Python, query: PointsQuery) -> PyResult<String> {
        self.ask_of_points(py, query, &None, |planner, [from, to], request, options, _| {
            let matrix = planner.matrix(from, to, &read(request, MatrixRequest::set)?, options)?;
            let all = serde_json::json!({
                "columns": matrix.columns(),
                "warnings": matrix.warnings(),
                "time": matrix.when().time(),
                "options": options,
            });
            Ok(all.to_string())
        })
    }

    /// The cells as 32-bit integers, which are -1 where there is no journey, and the words of a breakdown.
    fn matrix<'py>(
        &self,
        py: Python<'py>,
        query: PointsQuery,
        report: Report,
    ) -> PyResult<(Bound<'py, PyBytes>, Vec<String>)> {
        let (cells, words) = self.ask_of_points(
            py,
            query,
            &report,
            |planner, [from, to], request, options, progress| {
                let matrix =
                    planner.matrix(from, to, &read(request, MatrixRequest::set)?, options)?;
                Ok((matrix.durations(progress)?, matrix.words()))
            },
        )?;
        Ok((bytes(py, bytemuck::cast_slice(&cells))?, words))
    }

    /// Checks access, and gives its percentiles, cutoffs, decay, warnings, time and whole options as JSON.
    fn describe_access(&self, py: Python, query: PointsQuery) -> PyResult<String> {
        self.ask_of_points(py, query, &None, |planner, [from, to], request, options, _| {
            let request = read(request, AccessRequest::set)?;
            let access = planner.access(from, to, &request, options)?;
            let all = serde_json::json!({
                "percentiles": access.percentiles(),
                "cutoffs": request.cutoffs,
                "decay": request.decay,
                "warnings": access.warnings(),
                "time": access.depart(),
                "options": options,
            });
            Ok(all.to_string())
        })
    }

    /// The sums as 64-bit floats.
    fn access<'py>(
        &self,
        py: Python<'py>,
        query: PointsQuery,
        report: Report,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let sums = self.ask_of_points(
            py,
            query,
            &report,
            |planner, [from, to], request, options, progress| {
                planner
                    .access(from, to, &read(request, AccessRequest::set)?, options)?
                    .values(progress)
            },
        )?;
        bytes(py, bytemuck::cast_slice(&sums))
    }
}

/// Unlike `PyBytes::new`, this raises an exception where there is not the memory.
fn bytes<'py>(py: Python<'py>, content: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, content.len(), |bytes| {
        bytes.copy_from_slice(content);
        Ok(())
    })
}
