//! Large payloads: ten times the size, and a gigabyte as a stream.

use std::fs::File;
use std::time::Instant;

use specwire_runtime::{from_slice, read_array, read_lines, to_vec, write_array, write_lines};

use crate::memory;
use crate::order::ORDER;
use crate::order::order::Order;
use crate::race::Race;

pub fn payloads() {
    let order: Order = from_slice(ORDER).unwrap();
    let [small, large] = [5_000, 50_000].map(|count| to_vec(&vec![&order; count]).unwrap());
    let decode = |json: &[u8]| from_slice::<Vec<Order>>(json).unwrap();
    Race::default()
        .with("specwire", || decode(&small))
        .with("the time for 50,000", || decode(&large))
        .run("decode 5,000 orders");
    let peak = |json| memory::of(|| decode(json)).peak_bytes as f64;
    println!("and {:.2}x the memory\n", peak(&large) / peak(&small));
}

pub fn streams() {
    let order: Order = from_slice(ORDER).unwrap();
    let count = 1_000_000_000_usize.div_ceil(to_vec(&order).unwrap().len());
    let orders = || std::iter::repeat_n(&order, count);
    let scratch = tempfile::NamedTempFile::new().unwrap();
    let (create, open) = (|| File::create(&scratch).unwrap(), || File::open(&scratch).unwrap());
    let report = |row: &str, work: &dyn Fn()| {
        let start = Instant::now();
        let usage = memory::of(work);
        println!("{row:<42}{:>10.1?}   {} KB at most", start.elapsed(), usage.peak_bytes / 1000);
    };
    report("write 1 GB as an array", &|| write_array(create(), orders()).unwrap());
    report("read it", &|| assert_eq!(read_array::<Order, _>(open()).flatten().count(), count));
    report("write 1 GB as lines", &|| write_lines(create(), orders()).unwrap());
    report("read it", &|| assert_eq!(read_lines::<Order, _>(open()).flatten().count(), count));
}
