#pragma once

#include "model/geometry/geometry.hpp"

#include <memory>

namespace sitehazard {

/// Finds which of many boxes meet another. Any thread may ask.
class BoxIndex {
public:
    BoxIndex() = default;
    /// @pre none is empty
    explicit BoxIndex(std::vector<Box> boxes);

    /// The box round them all.
    [[nodiscard]] const Box& whole() const { return whole_; }
    /// Their places in the list, rising.
    [[nodiscard]] std::vector<std::size_t> meeting(const Box& box) const;

private:
    struct Destroy {
        void operator()(void* tree) const;
    };

    std::vector<Box> boxes_;
    Box whole_;
    std::unique_ptr<void, Destroy> tree_;
};

} // namespace sitehazard
