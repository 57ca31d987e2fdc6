//! The symbols of a machine that may have parameters.

use crate::reduction::define_ids;
use crate::text::Name;

define_ids! {
    /// A parameter of a machine, by position.
    pub(in crate::analysis) struct ParameterId;
}

/// A name, or a parameter by position, so that machines compare whatever they call their
/// parameters. Names count up from zero, and parameters down from the other end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TemplateSymbol(u32);

impl TemplateSymbol {
    pub(in crate::analysis) fn of_name(name: Name) -> Self {
        TemplateSymbol(name.id())
    }

    pub(in crate::analysis) fn of_parameter(parameter: ParameterId) -> Self {
        TemplateSymbol(u32::MAX - parameter.raw())
    }

    /// The name that it stands for. There must be an argument for each parameter.
    pub fn name(self, arguments: &[Name]) -> Name {
        arguments.get((u32::MAX - self.0) as usize).copied().unwrap_or(Name::from_id(self.0))
    }

    /// Like [`TemplateSymbol::name`], for comparing with machines that have no parameters.
    pub(in crate::analysis) fn filled(self, arguments: &[Name]) -> Self {
        Self::of_name(self.name(arguments))
    }
}
