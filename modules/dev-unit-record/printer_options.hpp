// The operands of a printer's device statement.
#pragma once

#include "carriage.hpp"
#include "output.hpp"

namespace alcides::unit_record {

struct PrinterOptions {
    OutputOptions output;
    Carriage::Style style;
    Form form;
    bool form_given = false;
    bool raw = false; // each line begins with its command code, in place of any motion

    // Fails with the cause.
    explicit PrinterOptions(const Arguments& arguments);

private:
    void take(std::string_view word);
};

} // namespace alcides::unit_record
