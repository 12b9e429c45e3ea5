// Python takes the forms of one letter as equal in a name, such as a keyboard's micro sign and the Greek mu.
#pragma once

#include <string>
#include <string_view>

namespace nashlag::formula {

/// The name with its letters in their plain forms. This is Unicode's NFKC for what comes from keyboards and
/// papers: Greek variants, mathematical alphabets, subscripts, ligatures and full-width letters.
std::string plain_spelling(std::string_view name);

/// Its characters beyond ASCII by number, as in "U+03BC U+0430". Empty if it has none.
std::string code_points_of(std::string_view name);

}  // namespace nashlag::formula
