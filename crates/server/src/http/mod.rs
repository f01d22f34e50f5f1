//! HTTP: the routes, and the way of a request from its socket to a worker and back.

mod connections;
mod dispatch;
mod metrics;

use std::io;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, Instant};

use axum::Router;
use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, Method, StatusCode, Uri, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use tower_http::cors::{AllowHeaders, AllowOrigin, CorsLayer};
use wayweave::Planner;
use wayweave::text::quoted;

pub(crate) use self::connections::listen;
use self::metrics::Metrics;
use crate::endpoint::{Endpoint, LONGEST_URL, Reply};
use crate::openapi::{self, Health};
use crate::problem::Problem;
use crate::snapshot::Snapshot;
use crate::workers::Workers;
use crate::{Config, api, map, motis};

/// How long a request may wait for a worker.
const PATIENCE: Duration = Duration::from_secs(2);

/// What all requests share.
pub(crate) struct Service {
    config: Config,
    endpoints: Vec<Endpoint>,
    snapshot: RwLock<Arc<Snapshot>>,
    workers: Workers,
    pub(crate) metrics: Metrics,
}

impl Service {
    pub(crate) fn new(planner: Planner, config: Config) -> io::Result<Self> {
        let endpoints =
            [api::endpoints(), motis::endpoints(), map::endpoints(), vec![openapi::endpoint()]];
        Ok(Self {
            endpoints: endpoints.into_iter().flatten().collect(),
            snapshot: RwLock::new(Arc::new(Snapshot::new(planner))),
            workers: Workers::start(config.thread_count(), config.queue, PATIENCE)?,
            metrics: Metrics::new(),
            config,
        })
    }

    pub(crate) fn replace(&self, planner: Planner) {
        let mut snapshot = Arc::new(Snapshot::new(planner));
        // The old one is freed after the lock is, since that takes a while.
        std::mem::swap(
            &mut *self.snapshot.write().unwrap_or_else(PoisonError::into_inner),
            &mut snapshot,
        );
        self.metrics.count_reload("ok");
    }

    fn snapshot(&self) -> Arc<Snapshot> {
        self.snapshot.read().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

fn router(service: Arc<Service>) -> Router {
    // These two bypass the queue, so that a busy server can still be watched.
    let mut router = Router::new().route("/health", get(async || Reply::json(&Health::OK))).route(
        "/metrics",
        get(async |State(service): State<Arc<Service>>| {
            Reply::new(openapi::METRICS, service.metrics.text(service.workers.waiting()))
        }),
    );
    for (index, endpoint) in service.endpoints.iter().enumerate() {
        let handler = move |State(service), request| dispatch::answer(service, index, request);
        let method = if endpoint.method == Method::POST { post(handler) } else { get(handler) };
        router = router.route(endpoint.path, method);
    }
    let policy = map::security_policy(&service.config);
    for (path, media_type, text) in map::FILES {
        let headers = [
            (header::CONTENT_TYPE, format!("{media_type}; charset=utf-8")),
            (header::CONTENT_SECURITY_POLICY, policy.clone()),
            (header::CACHE_CONTROL, "no-cache".to_owned()),
        ];
        router = router.route(path, get((headers, *text)));
    }
    let router = router
        .fallback(async |uri: Uri| {
            let message = format!("{} is no route; /openapi.json lists them", quoted(uri.path()));
            Problem::new(StatusCode::NOT_FOUND, message)
        })
        .method_not_allowed_fallback(async |method: Method| {
            let message = format!("this route does not take {method}; see the Allow header");
            Problem::new(StatusCode::METHOD_NOT_ALLOWED, message)
        })
        .layer(middleware::from_fn_with_state(service.clone(), observe));
    match cors(&service.config.cors) {
        Some(cors) => router.layer(cors),
        None => router,
    }
    .with_state(service)
}

fn cors(origins: &[String]) -> Option<CorsLayer> {
    let allowed =
        match origins {
            [] => return None,
            _ if origins.iter().any(|origin| origin == "*") => AllowOrigin::any(),
            _ => AllowOrigin::list(origins.iter().filter_map(|origin| {
                origin.trim_end_matches('/').to_ascii_lowercase().parse().ok()
            })),
        };
    let layer = CorsLayer::new().allow_origin(allowed).allow_methods([Method::GET, Method::POST]);
    Some(layer.allow_headers(AllowHeaders::mirror_request()).expose_headers([header::RETRY_AFTER]))
}

/// Counts and logs every request. The log leaves out the query, which says where people go.
async fn observe(State(service): State<Arc<Service>>, request: Request, next: Next) -> Response {
    let (started, method) = (Instant::now(), request.method().clone());
    let route = request.extensions().get::<MatchedPath>().cloned();
    let route = route.as_ref().map_or("other", MatchedPath::as_str);
    let mut response = match request.uri().path_and_query() {
        Some(url) if url.as_str().len() > LONGEST_URL => {
            let message =
                format!("the URL is longer than {LONGEST_URL} bytes; ask for less at once");
            Problem::new(StatusCode::URI_TOO_LONG, message).into_response()
        }
        _ => next.run(request).await,
    };
    response
        .headers_mut()
        .insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    let (status, elapsed) = (response.status().as_u16(), started.elapsed());
    service.metrics.count_request(route, status, elapsed);
    tracing::debug!(%method, route, status, ?elapsed);
    response
}

impl IntoResponse for Reply {
    fn into_response(self) -> Response {
        ([(header::CONTENT_TYPE, HeaderValue::from_static(self.media_type))], self.body)
            .into_response()
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let retry = (self.status == StatusCode::SERVICE_UNAVAILABLE)
            .then_some([(header::RETRY_AFTER, "1")]);
        (self.status, retry, Reply::json(&self)).into_response()
    }
}
