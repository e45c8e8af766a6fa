// Which halfwords of storage an engine has translated. S/370 programs keep their data beside their
// code, so nothing coarser will do.
#pragma once

#include <alcides/fast/engine.h>

namespace alcides::storage {

// Offsets in a page.
struct Window {
    uint32_t start;
    uint32_t end;
};

using CodeChanged = decltype(AlcEngine::code_changed);

// These three need every CPU between instructions. `set_code_listener` drops all watches.
void resize_code_watch(uint64_t storage_size);
void set_code_listener(CodeChanged listener);
void note_store_entries_purged(uint64_t page);

// Returns whether a TLB may still let stores into the page go unseen.
bool watch_code(uint64_t page, const AlcCodeRange* ranges, size_t count);
void unwatch_code(uint64_t page);

// A CPU calls this before it looks for watched code. Returns whether the page has any.
bool note_store_entry(uint64_t page);

// The rest take bytes within one page.
bool is_watched(uint64_t address, uint64_t size);
void report_store(AlcCpu* cpu, uint64_t address, uint64_t size);

// The largest part of `window` that holds the unwatched `address` and no watched code.
Window unwatched_around(uint64_t address, Window window);

} // namespace alcides::storage
