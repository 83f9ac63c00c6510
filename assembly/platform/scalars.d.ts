// AssemblyScript's scalar types, as TypeScript sees them when it checks the JavaScript backend.
type i32 = number;
type u8 = number;
type f64 = number;
type bool = boolean;
