// The two algorithms of compressed images and of the shared-device protocol.
#pragma once

#include "disk/shape.hpp"

#include <optional>

namespace alcides::disk {

enum class Algorithm : uint8_t { none, zlib, bzip2 };

struct Method {
    Algorithm algorithm = Algorithm::none;
    int level = -1; // for the algorithm's usual one
};

std::string_view name_of(Algorithm algorithm);

// Returns the size, or zero if the result does not fit.
size_t compress(Method method, ConstBytes input, Bytes output);

struct Expansion {
    size_t consumed;
    size_t produced;
};

// Nothing if the input is damaged or the result does not fit. Input may be left over.
std::optional<Expansion> expand(Algorithm algorithm, ConstBytes input, Bytes output);

uint32_t checksum(ConstBytes bytes, uint32_t seed = 0);

} // namespace alcides::disk
