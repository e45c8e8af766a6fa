#include "code_cache.hpp"

#include "frontend/regions.hpp"
#include "ir/passes.hpp"
#include "settings.hpp"

#include <alcides/abi/machine.h>
#include <alcides/messages.hpp>

#include <fcntl.h>
#include <unistd.h>

namespace alcides::translator {
namespace {

// Translating an instruction costs about as much as interpreting it this often.
constexpr unsigned hot_visits = 60;
constexpr size_t heat_counters = 1 << 19;

// A store of more than this replaces code, where a shorter one patches it.
constexpr uint64_t longest_patch = 8;

const AlcEngineTable& services() { return *kernel().engine; }

bool has_several_cpus() {
    unsigned online = 0;
    for (uint32_t address = 0; address < ALC_MAX_CPUS; ++address) {
        online += host->machine->cpu_state(address) != ALC_CPU_OFFLINE ? 1 : 0;
    }
    return online > 1;
}

template <class T> T load_relaxed(T& shared) {
    return std::atomic_ref{shared}.load(std::memory_order_relaxed);
}

template <class T> void store_relaxed(T& shared, std::type_identity_t<T> value) {
    std::atomic_ref{shared}.store(value, std::memory_order_relaxed);
}

} // namespace

CodeCache::CodeCache(Refill refill) : backend_(make_backend(refill)), heat_(heat_counters) {}

CodeCache::Page* CodeCache::find_page(uint64_t address) const {
    return std::atomic_ref{directory_.get()[address >> page_shift_]}.load(
        std::memory_order_acquire);
}

CodeCache::Page& CodeCache::make_page(uint64_t address) {
    if (Page* const page = find_page(address)) {
        return *page;
    }
    Page& page = pages_.emplace_back();
    std::atomic_ref{directory_.get()[address >> page_shift_]}.store(&page,
                                                                    std::memory_order_release);
    return page;
}

const CodeAddress* CodeCache::find_table(uint64_t page, Mode mode) const {
    const Page* const known = find_page(page);
    for (const Table* table = known != nullptr ? known->tables.load() : nullptr; table != nullptr;
         table = table->next) {
        if (table->mode_tag == mode.tag()) {
            return table->entries.data();
        }
    }
    return nullptr;
}

EntryTable CodeCache::make_table(Page& page, Mode mode) {
    for (const Table* table = page.tables; table != nullptr; table = table->next) {
        if (table->mode_tag == mode.tag()) {
            return table->entries;
        }
    }
    tables_.push_back({mode.tag(), backend_->make_table(mode.page_size() / 2), page.tables});
    page.tables = &tables_.back();
    return tables_.back().entries;
}

// Addresses share counters. That only makes some of them hot a little early.
uint16_t& CodeCache::heat_of(uint64_t address) {
    return heat_[(address / 2 + (address >> 20) * 0x9E37) % heat_counters];
}

bool CodeCache::has_become_hot(uint64_t address) {
    uint16_t& heat = heat_of(address);
    const auto visits = static_cast<uint16_t>(load_relaxed(heat) + 1);
    store_relaxed(heat, visits);
    if (visits < hot_visits) {
        return settings.eager;
    }
    // A page whose code keeps being replaced has to earn each translation more dearly.
    const Page* const page = find_page(address);
    const unsigned reluctance = page == nullptr ? 0 : std::min(page->generation / 4, 8U);
    return settings.eager || visits >= hot_visits << reluctance;
}

void CodeCache::translate(Cpu& cpu, Mode mode, uint64_t page_address, const uint8_t* bytes) {
    std::unique_lock lock{mutex_};
    if (!backend_->has_room()) {
        lock.unlock();
        counters.flushes.add();
        services().start_over(&cpu);
        return;
    }
    Page& page = make_page(page_address);
    const EntryTable table = make_table(page, mode);
    const uint32_t generation = page.generation;
    const auto entry = static_cast<unsigned>(cpu.psw.address & (mode.page_size() - 1));
    store_relaxed(heat_of(page_address + entry), 1);

    uint8_t copy[4096];
    std::memcpy(copy, bytes, mode.page_size());
    const PageView view{
        copy,
        [&](unsigned offset) {
            return table[offset / 2] == backend_->no_code &&
                   (settings.eager || load_relaxed(heat_of(page_address + offset)) != 0);
        },
        [&](unsigned offset, unsigned length) {
            return page.patched[offset / 2] || page.patched[(offset + length) / 2 - 1] ||
                   page.patched[(offset + length / 2) / 2];
        }};
    std::vector<AlcCodeRange> ranges;
    Region region = decode_region({cpu, mode, interlocks_}, view, ranges);

    // Watching may wait for other CPUs, and they for this lock.
    lock.unlock();
    if (!services().watch(&cpu, page_address, ranges.data(), ranges.size())) {
        return;
    }
    run_passes(region);
    lock.lock();

    const auto unchanged = [&](AlcCodeRange range) {
        return std::memcmp(copy + range.offset, bytes + range.offset, range.size) == 0;
    };
    if (page.generation != generation || !backend_->has_room() ||
        !std::all_of(ranges.begin(), ranges.end(), unchanged)) {
        return;
    }
    const std::span<const uint8_t> code = backend_->emit(
        region, table,
        {settings.checked, interlocks_, settings.counting ? &counters.handler_calls : nullptr});
    std::atomic_ref{table[entry / 2]}.store(
        static_cast<CodeAddress>(reinterpret_cast<uintptr_t>(code.data())),
        std::memory_order_release);

    counters.regions.add();
    counters.instructions.add(region.instructions.size());
    if (settings.perf_map) {
        note_in_perf_map(code, cpu.psw.address);
    }
}

void CodeCache::index_by_address(CodeAddress site) {
    const std::scoped_lock lock{mutex_};
    backend_->index_by_address(site);
    counters.wandering_accesses.add();
}

void CodeCache::code_changed(const AlcCpu* cpu, uint64_t address, uint64_t size) {
    const std::scoped_lock lock{mutex_};
    const uint64_t offset = address & ((1U << page_shift_) - 1);
    services().unwatch_page(address - offset);
    Page* const page = find_page(address);
    if (page == nullptr) {
        return;
    }
    ++page->generation;
    for (const Table* table = page->tables; table != nullptr; table = table->next) {
        std::fill(table->entries.begin(), table->entries.end(), backend_->no_code);
    }
    if (cpu != nullptr && size <= longest_patch && !settings.eager) {
        for (size_t halfword = offset / 2; halfword <= (offset + size - 1) / 2; ++halfword) {
            page->patched[halfword] = page->stored_into[halfword];
            page->stored_into[halfword] = true;
        }
    } else {
        page->stored_into.reset();
        page->patched.reset();
    }
    counters.invalidations.add();
    services().recall_cpus();
}

void CodeCache::forget_all() {
    const std::scoped_lock lock{mutex_};
    page_shift_ = Mode{static_cast<uint8_t>(host->machine->architecture())}.page_shift();
    interlocks_ = has_several_cpus();
    // The host provides zeroed memory only as it is touched.
    directory_.reset(static_cast<Page**>(
        std::calloc(host->machine->storage_size() >> page_shift_, sizeof(void*))));
    pages_.clear();
    tables_.clear();
    backend_->clear();
}

void CodeCache::note_in_perf_map(std::span<const uint8_t> code, uint64_t logical_address) {
    if (!perf_map_) {
        // The place and the form are those that Linux's perf expects.
        const std::string path = fmt::format("/tmp/perf-{}.map", getpid());
        perf_map_.reset(fdopen(
            open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600), "w"));
        if (!perf_map_) {
            log("HHC59004E", "Translator: cannot write {}: {}", path, std::strerror(errno));
            settings.perf_map = false;
            return;
        }
    }
    fmt::print(perf_map_.get(), "{:x} {:x} guest_{:X}\n", reinterpret_cast<uintptr_t>(code.data()),
               code.size(), logical_address);
    std::fflush(perf_map_.get());
}

} // namespace alcides::translator
