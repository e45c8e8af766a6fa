// A volume in compressed files. A write stores the unit as it is, which is quick, and `tidy`
// compresses it once it has settled.
#pragma once

#include "disk/compressed/cache.hpp"
#include "disk/compressed/file_chain.hpp"
#include "disk/compressed/read_ahead.hpp"

namespace alcides::disk::compressed {

class CompressedImage final : public Image {
public:
    CompressedImage(const std::string& path, const OpenOptions& options);
    ~CompressedImage() override;

    [[nodiscard]] Shape shape() const override;
    [[nodiscard]] std::string name() const override { return name_; }

    bool read(uint32_t unit, uint32_t offset, Bytes bytes, bool may_block) override;
    void write(uint32_t unit, uint32_t offset, ConstBytes bytes) override;
    void sync() override;
    [[nodiscard]] bool writes_block() const override;
    bool tidy() override;
    void close() override;

    // Runs an action while nothing else uses the files.
    void inspect(const std::function<void(const FileChain&)>& action) const;
    void rearrange(const std::function<void(FileChain&)>& action);

private:
    [[nodiscard]] Method method() const;
    Contents contents_of(uint32_t unit, bool may_block);
    Buffer patched(uint32_t unit, uint32_t offset, ConstBytes bytes);
    void take_checkpoint();
    bool tidy_once();
    bool compress_one();
    void settle();

    std::string name_;
    bool look_only_;

    std::mutex upkeep_mutex_; // for work that lets go of the other one on its way
    mutable std::mutex mutex_;
    FileChain chain_;
    Shape whole_shape_;
    Shape shape_; // of the device, which may be a minidisk
    std::atomic<bool> writable_;
    std::atomic<bool> writes_block_ = true;
    uint64_t changes_ = 0;
    std::set<uint32_t> uncompressed_;

    ReadAhead read_ahead_;
};

} // namespace alcides::disk::compressed
