//! Keys that offer whatever the library can read, so that a new format or dialect needs no line here.

/// The options of a [`Choice`](crate::key::Choice): "auto", and then each of `$kind::ALL`.
macro_rules! automatic_or_any {
    ($kind:ty) => {{
        let mut options = [(None, "auto", "Automatic"); <$kind>::ALL.len() + 1];
        let mut index = 0;
        while index < <$kind>::ALL.len() {
            let kind = <$kind>::ALL[index];
            index += 1;
            options[index] = (Some(kind), kind.name(), kind.label());
        }
        options
    }};
}

pub(super) use automatic_or_any;
