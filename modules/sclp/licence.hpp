// PGMPRDOS: the event by which a system names itself, and what follows from the name.
#pragma once

#include "sccb.hpp"

namespace alcides::sclp {

Response identify_control_program(ByteView data);

} // namespace alcides::sclp
