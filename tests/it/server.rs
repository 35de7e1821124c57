//! The review server, with clients that are slow or ask too much.

use crate::support::*;
use scan2solid::{Batch, Options, Review};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;

#[test]
fn a_stalled_or_oversized_request_does_not_stop_the_others() {
    let folder = tempfile::tempdir().unwrap();
    let (input, out) = (folder.path().join("a.dxf"), folder.path().join("out"));
    std::fs::write(&input, plate().file()).unwrap();
    Batch::new(&[input], &out).run(&Options::default(), |_| ()).unwrap();
    let review = Review::open(&out, 0).unwrap();
    let host = review.url().replace("http://", "").replace('/', "");
    std::thread::spawn(|| review.serve());
    let send = |request: &str, length: u64| {
        let mut stream = TcpStream::connect(&host).unwrap();
        write!(
            stream,
            "{request} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\nContent-Length: {length}\r\n\r\n"
        )
        .unwrap();
        stream
    };
    let status = |stream: TcpStream| BufReader::new(stream).lines().next().unwrap().unwrap()[9..12].to_string();
    let mut stalled = send("POST /a/corrections.json", 12);
    assert_eq!(status(send("POST /a/corrections.json", 1 << 60)), "413");
    assert_eq!(status(send("GET /a/report.json", 0)), "200");
    stalled.write_all(br#"{"schema":1}"#).unwrap();
    assert_eq!(status(stalled), "204");
}
