// Listings for programs to read, each on one line.
#pragma once

#include "os_volume.hpp"
#include "xmit.hpp"

namespace alcides::disk {

void print_json(const OsVolume& volume);
void print_json(const Transmission& transmission);

// These are dasdls's. The year counts from 1900, and the format is strftime's.
std::string calendar_date(int year, int day, const char* format);
uint32_t percent_used(const DataSet& data_set, const Shape& shape);

} // namespace alcides::disk
