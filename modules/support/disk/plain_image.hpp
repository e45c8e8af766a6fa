// Images in which every track or block has its fixed place.
#pragma once

#include "disk/header.hpp"
#include "disk/image.hpp"

namespace alcides::disk {

std::unique_ptr<Image> open_plain_ckd(const std::string& path, const OpenOptions& options);
std::unique_ptr<Image> open_plain_fba(const std::string& path, const OpenOptions& options);

inline constexpr uint32_t most_files_of_volume = 35;

// The name of the file with this sequence number, given that of the first.
std::string name_of_part(const std::string& first, uint32_t sequence);

} // namespace alcides::disk
