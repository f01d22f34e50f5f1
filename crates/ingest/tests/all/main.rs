//! Builds from small inputs, through the crate's public interface.

mod streets;
