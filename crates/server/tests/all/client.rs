//! Just enough of an HTTP client, which sends URLs exactly as they are written.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::LazyLock;

use serde_json::Value;
use wayweave::Planner;
use wayweave_server::{Config, Server};

pub(crate) const TRIP: &str = "from=47.985,-20.02&to=48.015,-19.98";
pub(crate) const TIME: &str = "2030-05-14T08:00";

pub(crate) static PLANNER: LazyLock<Planner> = LazyLock::new(|| Planner::demo().unwrap());
static SERVER: LazyLock<Server> = LazyLock::new(|| start(|_| ()).unwrap());

pub(crate) fn start(adjust: impl FnOnce(&mut Config)) -> Result<Server, wayweave::Error> {
    let mut config = Config::default();
    config.listen = "127.0.0.1:0".to_owned();
    adjust(&mut config);
    let mut snapshot = Vec::new();
    PLANNER.write(&mut snapshot).unwrap();
    Server::start(Planner::from_bytes(&snapshot)?, config)
}

pub(crate) struct Response {
    pub(crate) status: u16,
    head: String,
    pub(crate) body: Vec<u8>,
}

impl Response {
    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    pub(crate) fn text(&self) -> &str {
        str::from_utf8(&self.body).unwrap()
    }

    pub(crate) fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }
}

/// `line` is a method and a URL; each of `headers` ends with a line break.
pub(crate) fn send(server: &Server, line: &str, headers: &str, body: &str) -> Response {
    let mut socket = TcpStream::connect(server.address()).unwrap();
    let length = body.len();
    let head = format!("host: test\r\nconnection: close\r\ncontent-length: {length}\r\n{headers}");
    socket.write_all(format!("{line} HTTP/1.1\r\n{head}\r\n{body}").as_bytes()).unwrap();
    let mut bytes = Vec::new();
    socket.read_to_end(&mut bytes).unwrap();
    let body = bytes.split_off(bytes.windows(4).position(|it| it == b"\r\n\r\n").unwrap() + 4);
    let head = String::from_utf8(bytes).unwrap();
    Response { status: head[9..12].parse().unwrap(), head, body }
}

pub(crate) fn get(url: &str) -> Response {
    get_with(url, "")
}

pub(crate) fn get_with(url: &str, headers: &str) -> Response {
    send(&SERVER, &format!("GET {url}"), headers, "")
}

pub(crate) fn post(url: &str, body: &str) -> Response {
    send(&SERVER, &format!("POST {url}"), "", body)
}
