// The commands that describe the configuration.
#pragma once

#include "sccb.hpp"

namespace alcides::sclp {

Response read_scp_information(Sccb& sccb);
Response read_cpu_information(Sccb& sccb);
Response read_channel_path_information(Sccb& sccb);

} // namespace alcides::sclp
