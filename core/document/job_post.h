// A job's post: one of those that come with Burin, or a file of the user's.
#pragma once
#include <memory>

#include "core/document/job.h"

namespace burin {

struct PostDescription;

/// Throws InputError when the job's post file is not chosen or cannot be read.
std::shared_ptr<const PostDescription> postOf(const Job& job);

/// The text of the job's post, for a copy to adjust. Throws as `postOf`.
std::string postTextOf(const Job& job);

/// Sets the post from the key of a built-in one, or the path of a file. Throws InputError for anything else.
void choosePost(Parameters& output, const std::string& keyOrPath);

/// The tolerance that toolpaths are planned with: less than the job's where the post's last decimal is coarse.
/// Throws InputError when that leaves too little.
double planningToleranceOf(const Job& job, const PostDescription& post);

/// Stands for how that differs from the job's tolerance. Cheap; never throws.
std::string precisionKeyOf(const Job& job);

}  // namespace burin
