#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace nashlag {

/// A heading, the numbers as exact bit patterns, and a checksum.
std::string write_saved_numbers(const std::string& heading, const std::vector<double>& numbers);

/// Throws `std::invalid_argument` if the text is damaged or has another heading.
std::vector<double> read_saved_numbers(const std::string& heading, const std::string& saved);

}  // namespace nashlag
