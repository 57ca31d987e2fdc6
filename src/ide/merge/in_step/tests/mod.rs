mod examples;
mod features;
mod properties;
mod sources;
