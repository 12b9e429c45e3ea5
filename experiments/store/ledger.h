// The list of the files in an output folder that nashlag wrote, and may therefore replace.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace nashlag {

inline constexpr const char* kStoreName = "nashlag-store";
inline constexpr const char* kLedgerName = "written.txt";

/// How our TeX and BibTeX files begin.
inline constexpr std::string_view kTexMark = "% Written by nashlag.";

/// From a file's name to the digest of what we wrote, which only editable files have.
using Ledger = std::map<std::string, std::string>;

std::string encode_ledger(const Ledger& ledger);

/// If the folder's ledger is damaged or missing, our files are told by how they begin. It changes nothing.
Ledger read_ledger(const std::filesystem::path& folder);

/// Whether the file of that name in the folder begins as ours does. Of the figures, it knows the scripts.
bool begins_like_ours(const std::filesystem::path& folder, const std::string& name);

}  // namespace nashlag
