//! Places in the lists of servers and of users, as types that cannot be passed in each other's stead.

/// Defines a place in a list, which can index any slice with an entry for each item of that list.
macro_rules! index_type {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[inline(always)]
            pub const fn new(place: usize) -> Self {
                Self(place as u32)
            }

            #[inline(always)]
            pub const fn get(self) -> usize {
                self.0 as usize
            }

            /// Every place in a list of `count` items.
            #[inline(always)]
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count as u32).map(Self)
            }
        }

        index_type!(@indexes $name, [T]);
        index_type!(@indexes $name, Vec<T>);
    };
    (@indexes $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            #[inline(always)]
            fn index(&self, place: $name) -> &T {
                &self[place.get()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            #[inline(always)]
            fn index_mut(&mut self, place: $name) -> &mut T {
                &mut self[place.get()]
            }
        }
    };
}
pub(crate) use index_type;

index_type! {
    #[derive(serde::Serialize, serde::Deserialize)]
    ServerIndex
}

index_type! {
    #[derive(serde::Serialize, serde::Deserialize)]
    UserIndex
}
