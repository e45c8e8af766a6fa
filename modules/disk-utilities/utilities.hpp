#pragma once

#include "disk/image.hpp"

#include <alcides/commands.hpp>

namespace alcides::disk {

void cckdcdsk(const Arguments& arguments);
void cckdcomp(const Arguments& arguments);
void cckddiag(const Arguments& arguments);
void cckdswap(const Arguments& arguments);
void dasdcat(const Arguments& arguments);
void dasdconv(const Arguments& arguments);
void dasdcopy(const Arguments& arguments);
void dasdinit(const Arguments& arguments);
void dasdisup(const Arguments& arguments);
void dasdload(const Arguments& arguments);
void dasdls(const Arguments& arguments);
void dasdpdsu(const Arguments& arguments);
void dasdseq(const Arguments& arguments);
void xmitget(const Arguments& arguments);
void xmitls(const Arguments& arguments);

const Command& command_named(std::string_view name);
std::string usage_of(std::string_view name);

// A track up to its end marker, or a whole group of blocks. Fails if it is damaged.
Buffer read_unit(Image& image, const Shape& shape, uint32_t unit);

} // namespace alcides::disk
