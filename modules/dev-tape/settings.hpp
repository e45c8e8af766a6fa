// The statements that hold for all drives. Any thread may ask.
#pragma once

#include <chrono>
#include <string>

namespace alcides::tape::settings {

void add_statements();
void find_symbols();

bool legacy_sense_id();
bool creates_missing_tapes();
bool replaces_mounted_tapes();

// Zero if SCSI drives are not watched.
std::chrono::seconds scsi_interval();

bool allows_automount();

// The real path of the file that a guest names. Fails unless the guest may mount it.
std::string automount_path(const std::string& name);

} // namespace alcides::tape::settings
