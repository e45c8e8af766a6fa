// A suspended guest holds parts of its disks in storage, and would ruin disks that have changed.
#pragma once

namespace alcides::disk {

// Saves a checksum of each volume with the machine, and refuses to resume on other contents.
void add_fingerprints();

} // namespace alcides::disk
