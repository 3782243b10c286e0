#include "results/recorded_inputs.hpp"

#include "base/text.hpp"
#include "results/publishing/output.hpp"

namespace sitehazard {

std::vector<std::string> with_recorded_inputs(const std::vector<std::string>& results) {
    std::vector<std::string> inputs;
    for (const std::string& result : results) {
        inputs.push_back(result + record_suffix);
        if (const std::optional<RunRecord> record = RunRecord::parse(record_of(result)); record && record->facts) {
            inputs.push_back(record->facts->job);
            for (const LayerFacts& layer : record->facts->layers) {
                inputs.insert(inputs.end(), layer.files.begin(), layer.files.end());
            }
        }
    }
    std::erase_if(inputs, is_postgis); // a record does not say enough to reach a table
    inputs.insert(inputs.end(), results.begin(), results.end());
    return inputs;
}

} // namespace sitehazard
