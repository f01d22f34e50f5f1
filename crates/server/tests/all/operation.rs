//! What an operator sees: configuration, CORS, overload and metrics.

use std::thread;

use wayweave_server::Config;

use crate::client::{TRIP, get_with, send, start};

#[test]
fn only_the_origins_named_may_call() {
    const ALLOW: &str = "access-control-allow-origin";
    let server = start(|config| config.cors = vec!["https://app.example/".to_owned()]).unwrap();
    let from = |origin| format!("origin: {origin}\r\naccess-control-request-method: POST\r\n");
    for line in ["GET /health", "GET /v1/plan", "OPTIONS /v1/matrix"] {
        let reply = send(&server, line, &from("https://app.example"), "");
        assert_eq!(reply.header(ALLOW), Some("https://app.example"), "{line}");
        assert_eq!(send(&server, line, &from("https://other.example"), "").header(ALLOW), None);
    }
    assert_eq!(get_with("/health", &from("https://app.example")).header(ALLOW), None);
}

#[test]
fn a_bad_configuration_names_its_flag() {
    let server = start(|_| ()).unwrap();
    let blamed = |adjust: &dyn Fn(&mut Config)| start(adjust).unwrap_err().to_string();
    assert!(blamed(&|it| it.listen = server.address().to_string()).contains("is in use"));
    assert!(blamed(&|it| it.listen = "8080".to_owned()).starts_with("--listen"));
    assert!(blamed(&|it| it.threads = Some(0)).starts_with("--threads"));
    assert!(blamed(&|it| it.time_limit = f64::NAN).starts_with("--time-limit"));
    assert!(blamed(&|it| it.cors = vec!["app.example".to_owned()]).starts_with("--cors"));
    assert!(
        blamed(&|it| it.tiles = Some("https://a.example/{z}".to_owned())).starts_with("--tiles")
    );
}

#[test]
fn overload_gets_503_and_is_counted() {
    let server = start(|it| (it.threads, it.queue, it.time_limit) = (Some(1), 1, 0.5)).unwrap();
    let slow = format!("GET /v1/plan?{TRIP}&engine=dijkstra&template=any&window=1440");
    let replies: Vec<_> = thread::scope(|scope| {
        let clients: Vec<_> =
            (0..12).map(|_| scope.spawn(|| send(&server, &slow, "", ""))).collect();
        assert_eq!(send(&server, "GET /health", "", "").status, 200);
        clients.into_iter().map(|client| client.join().unwrap()).collect()
    });
    let (refused, run): (Vec<_>, Vec<_>) = replies.iter().partition(|reply| reply.status == 503);
    assert!(!run.is_empty() && run.iter().all(|reply| reply.status == 422));
    assert_eq!(refused[0].header("retry-after"), Some("1"));
    assert_eq!(refused[0].json()["kind"], "overloaded");
    let counted =
        format!("requests_total{{route=\"/v1/plan\",status=\"503\"}} {}\n", refused.len());
    assert!(send(&server, "GET /metrics", "", "").text().contains(&counted));
}
