// Formatted messages and failures.
#pragma once

#include <alcides/failure.hpp>

#include <fmt/core.h>

namespace alcides {

template <class... Values>
void log(const char* id, fmt::format_string<Values...> format, Values&&... values) {
    host->messages->write(id, fmt::vformat(format, fmt::make_format_args(values...)).c_str());
}

template <class... Values>
[[noreturn]] void fail(fmt::format_string<Values...> format, Values&&... values) {
    throw Error(fmt::vformat(format, fmt::make_format_args(values...)).c_str());
}

} // namespace alcides
