#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace nashlag {

/// A plot script, game, study or page of this repository. They are compiled in, so that any program built on
/// the library has them wherever it is moved.
struct ShippedFile {
  std::string_view name;  ///< Such as "plots/bands.gp" or "studies/paper.json".
  std::string_view text;
};

std::span<const ShippedFile> shipped_files();
/// Those under games/, studies/ and pages/.
std::vector<ShippedFile> shipped_studies();
std::string_view shipped_text(std::string_view name);

}  // namespace nashlag
