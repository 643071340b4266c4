mod busy;
mod cut;
mod running;
mod samples;
mod schema;
