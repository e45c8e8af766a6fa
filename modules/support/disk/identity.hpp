// What a disk says about itself.
#pragma once

#include "disk/shape.hpp"

namespace alcides::disk {

// For Sense ID.
Buffer sense_identification(const Shape& shape);

// For Read Device Characteristics.
Buffer device_characteristics(const Shape& shape);

} // namespace alcides::disk
