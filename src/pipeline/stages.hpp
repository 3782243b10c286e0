#pragma once

#include "model/interrupt.hpp"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <optional>
#include <type_traits>

namespace sitehazard {

/// A bounded pipeline: items from `next` (until it gives none) go through `work` in parallel, and reach `take` one at
/// a time, in their first order.
template <typename Next, typename Work, typename Take>
void run_stages(Next next, Work work, Take take) {
    using Item = typename std::invoke_result_t<Next>::value_type;
    using Done = std::invoke_result_t<Work, const Item&>;
    const auto source = [&next](tbb::flow_control& flow) {
        stop_if_interrupted();
        std::optional<Item> item = next();
        if (!item) {
            flow.stop();
            return Item{};
        }
        return std::move(*item);
    };
    const std::size_t in_flight = 2 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()) + 2;
    tbb::parallel_pipeline(in_flight, tbb::make_filter<void, Item>(tbb::filter_mode::serial_in_order, source) &
                                          tbb::make_filter<Item, Done>(tbb::filter_mode::parallel, work) &
                                          tbb::make_filter<Done, void>(tbb::filter_mode::serial_in_order, take));
}

/// The batches of a FeatureReader, as the first stage of a pipeline.
template <typename Reader>
auto batches_of(Reader& reader) {
    return [&reader] {
        constexpr std::size_t batch_size = 1024;
        std::string batch = reader.read(batch_size);
        return batch.empty() ? std::nullopt : std::optional(std::move(batch));
    };
}

} // namespace sitehazard
