#pragma once

#include "base/text.hpp"
#include "cli/command.hpp"
#include "model/run/title_block.hpp"

namespace sitehazard {

/// A command's options, followed by those that fill in a sheet's title block.
inline std::vector<Option> with_title_block(std::vector<Option> options) {
    for (const TitleBlockField& field : title_block_fields) {
        options.push_back(
            {field.option, "TEXT", "The " + lower(field.label) + " in the title block; blank unless given"});
    }
    return options;
}

/// `block`, with whatever those options give in place of its own.
inline TitleBlock title_block_of(const Arguments& arguments, TitleBlock block = {}) {
    for (const TitleBlockField& field : title_block_fields) {
        block.*field.text = std::string(trim(arguments.text(field.option, block.*field.text)));
    }
    return block;
}

} // namespace sitehazard
