// The commands that describe the configuration.
#pragma once

#include "privileged/identity.hpp"
#include "sccb.hpp"

namespace alcides::sclp {

// For the resolver section. The identity is the default one while cpu-control is not loaded.
void find_cpu_features();
const Identity& identity();

Response read_scp_information(Sccb& sccb);
Response read_cpu_information(Sccb& sccb);
Response read_channel_path_information(Sccb& sccb);

} // namespace alcides::sclp
