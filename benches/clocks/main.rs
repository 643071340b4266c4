//! Each command file in `workloads`, timed on the emulated clock and on the host's, and the primitives.

mod primitives;
#[path = "../support/mod.rs"]
mod support;

use criterion::measurement::{Measurement, ValueFormatter, WallTime};
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use std::path::{Path, PathBuf};
use std::time::Duration;

const MACHINES: [&str; 2] = ["pdp11", "prime"];

struct Workload {
    machine: &'static str,
    shell: String,
    path: PathBuf,
}

fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn workloads() -> Vec<Workload> {
    let mut workloads = Vec::new();
    for machine in MACHINES {
        for folder in sorted_entries(&support::in_benches("workloads")) {
            let shell = folder.file_name().unwrap().to_string_lossy().into_owned();
            let files = sorted_entries(&folder).into_iter().filter(|path| path.extension().is_none());
            workloads.extend(files.map(|path| Workload { machine, shell: shell.clone(), path }));
        }
    }
    workloads
}

impl Workload {
    fn name(&self) -> String {
        format!("{}/{}/{}", self.machine, self.shell, self.path.file_name().unwrap().display())
    }

    fn run(&self) -> Duration {
        support::run_workload(self.machine, &self.shell, &self.path)
    }
}

/// Time as the guest has it. Only `iter_custom` can supply it.
struct EmulatedTime;

impl Measurement for EmulatedTime {
    type Intermediate = ();
    type Value = Duration;

    fn start(&self) {}

    fn end(&self, (): ()) -> Duration {
        unreachable!("the emulated clock is read from a run's statistics")
    }

    fn add(&self, a: &Duration, b: &Duration) -> Duration {
        *a + *b
    }

    fn zero(&self) -> Duration {
        Duration::ZERO
    }

    fn to_f64(&self, value: &Duration) -> f64 {
        WallTime.to_f64(value)
    }

    fn formatter(&self) -> &dyn ValueFormatter {
        WallTime.formatter()
    }
}

fn emulated(criterion: &mut Criterion<EmulatedTime>) {
    let mut group = criterion.benchmark_group("emulated");
    group.sampling_mode(SamplingMode::Flat);
    for workload in workloads() {
        group.bench_function(workload.name(), |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| workload.run()).sum())
        });
    }
}

fn primitives(criterion: &mut Criterion<EmulatedTime>) {
    let mut group = criterion.benchmark_group("primitives");
    group.sampling_mode(SamplingMode::Flat);
    for machine in MACHINES {
        let folder = tempfile::tempdir().unwrap();
        primitives::compile(machine, folder.path());
        for primitive in primitives::all() {
            group.bench_function(format!("{machine}/{}", primitive.name), |bencher| {
                bencher.iter_custom(|runs| (0..runs).map(|_| primitive.time(machine, folder.path())).sum())
            });
        }
    }
}

/// The whole program, from its start through boot to its end.
fn host(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("host");
    group.sampling_mode(SamplingMode::Flat);
    for workload in workloads() {
        group.bench_function(workload.name(), |bencher| bencher.iter(|| workload.run()));
    }
}

fn brief<M: Measurement>(criterion: Criterion<M>) -> Criterion<M> {
    criterion
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(1))
        .without_plots()
}

criterion_group!(name = on_the_emulated_clock; config = brief(Criterion::default().with_measurement(EmulatedTime)); targets = emulated, primitives);
criterion_group!(name = on_the_hosts_clock; config = brief(Criterion::default()); targets = host);
criterion_main!(on_the_emulated_clock, on_the_hosts_clock);
