// Stands in for the static fmt that Debian does not ship. In header-only mode, every file that
// formats would compile all of this again.
#include <fmt/format-inl.h>

template auto fmt::detail::thousands_sep_impl<char>(locale_ref) -> thousands_sep_result<char>;
template char fmt::detail::decimal_point_impl<char>(locale_ref);
