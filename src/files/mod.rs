//! Reading and writing files in their own encoding.
