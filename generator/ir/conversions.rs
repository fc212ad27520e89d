//! Which `From`, `FromStr` and `Borrow` impls a type gets.

use super::{Body, Format, Module, Type, TypeDef, Union, Variant};

impl Module {
    /// The variants that a value converts into: those whose type no other variant has.
    pub(crate) fn converted_variants<'u>(
        &self,
        def: &TypeDef,
        union: &'u Union,
    ) -> Vec<&'u Variant> {
        let types: Vec<Type> =
            union.variants.iter().map(|own| self.rust_type(own.ty.unboxed(), 8)).collect();
        let is_convertible = |ty: &Type| {
            // The user's type could be another name for any of the others.
            !ty.layers()
                .any(|layer| matches!(layer, Type::Own(_) | Type::Never | Type::Joined { .. }))
                && !matches!(ty, Type::Named(id) if std::ptr::eq(&self[*id], def))
                && types.iter().filter(|other| *other == ty).nth(1).is_none()
        };
        let variants = union.variants.iter().zip(&types);
        variants.filter(|(_, ty)| is_convertible(ty)).map(|(variant, _)| variant).collect()
    }

    /// The variant that a `&str` converts into, if just one takes any string.
    pub(crate) fn string_variant<'u>(&self, union: &'u Union) -> Option<&'u Variant> {
        self.only_taking_str(union, 2)
    }

    fn only_taking_str<'u>(&self, union: &'u Union, depth: usize) -> Option<&'u Variant> {
        let takes_str = |variant: &&Variant| match variant.ty.bare() {
            Type::String => true,
            Type::Named(id) => match &self[self.resolve(*id)].body {
                Body::Newtype(inner) => *inner.bare() == Type::String,
                Body::Union(inner) => depth > 0 && self.only_taking_str(inner, depth - 1).is_some(),
                _ => false,
            },
            _ => false,
        };
        let mut found = union.variants.iter().filter(takes_str);
        found.next().filter(|_| found.next().is_none())
    }

    /// The type as rustc sees it: without checks, and with aliases followed `depth` deep.
    fn rust_type(&self, ty: &Type, depth: usize) -> Type {
        let mut ty = self.resolved(ty.bare());
        if let Type::Named(id) = ty
            && let Body::Alias(target) = &self[id].body
        {
            return if depth == 0 { Type::Never } else { self.rust_type(target, depth - 1) };
        }
        if let Some(inner) = ty.inner_mut() {
            *inner = self.rust_type(inner, depth);
        }
        ty
    }
}

impl Type {
    /// What is in its box, if it has one.
    pub(crate) fn unboxed(&self) -> &Self {
        if let Self::Boxed(inner) = self.bare() { inner } else { self }
    }

    pub(crate) fn is_boxed(&self) -> bool {
        matches!(self.bare(), Self::Boxed(_))
    }

    pub(crate) fn is_string(&self) -> bool {
        *self.bare() == Self::String
    }

    /// Whether a newtype of it converts back, and can be parsed from text.
    pub(crate) fn is_parsed(&self) -> bool {
        self.is_number() || (self.is_displayable() && *self.bare() != Self::Format(Format::File))
    }
}
