// The I/O instructions of S/370.
#include "groups.hpp"

#include <alcides/fast/instruction.hpp>

namespace alcides::io {
namespace {

using Function = AlcIoFunction AlcChannelTable::*;

template <Function Which> void perform(Cpu& cpu, S insn) {
    cpu.require_supervisor();
    cpu.set_cc((channels().*Which)(&cpu, static_cast<uint16_t>(insn.address(cpu).value)));
}

// A bit of the second byte, which S/360 ignored, tells two instructions apart.
template <unsigned Bit, Function Zero, Function One> void either(Cpu& cpu, S insn) {
    if (bit(insn.text, Bit)) {
        perform<One>(cpu, insn);
    } else {
        perform<Zero>(cpu, insn);
    }
}

using Table = AlcChannelTable;

// A channel may execute START I/O FAST RELEASE as START I/O, and HALT DEVICE differs from HALT I/O
// only in burst mode.
constexpr Instruction instructions[] = {
    {0x9C, "SIO", only_s370, run<either<14, &Table::start_io, &Table::resume_io>>}, // SIOF, RIO
    {0x9D, "TIO", only_s370, run<either<15, &Table::test_io, &Table::clear_io>>},   // CLRIO
    {0x9E, "HIO", only_s370, run<perform<&Table::halt_io>>},                        // HDV
    {0x9F, "TCH", only_s370, run<either<15, &Table::test_channel, &Table::clear_channel>>}, // CLRCH
    {0xB200, "CONCS", only_s370, run<perform<&Table::connect_channel_set>>},
    {0xB201, "DISCS", only_s370, run<perform<&Table::disconnect_channel_set>>},
    {0xB203, "STIDC", only_s370, run<perform<&Table::store_channel_id>>},
};

} // namespace

void add_s370_instructions() { add_stock_instructions(instructions); }

} // namespace alcides::io
