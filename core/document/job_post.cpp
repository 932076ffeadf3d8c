#include "core/document/job_post.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/document/keys.h"
#include "core/io/text.h"
#include "core/nc/post/precision.h"

namespace burin {
namespace {

bool hasOwnPost(const Job& job) { return job.output.text("post") == "file"; }

Precision precisionIn(const Job& job, const PostDescription& post) {
    return precisionOf(post, unitNamed(job.output.text("nc_units")).value(), job.output.number("tolerance"));
}

}  // namespace

std::string postTextOf(const Job& job) {
    if (!hasOwnPost(job)) return std::string(builtInPostText(job.output.text("post")));
    if (!job.output.isSet("post_file")) throw InputError("the post is to come from a file, and none is chosen");
    return readFile(job.output.text("post_file"));
}

std::shared_ptr<const PostDescription> postOf(const Job& job) {
    if (!hasOwnPost(job)) return std::make_shared<PostDescription>(builtInPost(job.output.text("post")));
    std::string text = postTextOf(job);
    return std::make_shared<PostDescription>(readPostDescription(std::move(text), job.output.text("post_file")));
}

void choosePost(Parameters& output, const std::string& keyOrPath) {
    for (const Choice& choice : output.spec("post").choices)
        if (isKeyword(keyOrPath, choice.key)) return output.set("post", choice.key);
    std::error_code absent;
    if (!std::filesystem::exists(keyOrPath, absent))
        throw InputError(fmt::format("Post must be one of {}, or a post file, not \"{}\"",
                                     fmt::join(kBuiltInPosts, ", "), keyOrPath));
    output.set("post", std::string("file"));
    output.set("post_file", std::filesystem::absolute(keyOrPath).lexically_normal().string());
}

double planningToleranceOf(const Job& job, const PostDescription& post) {
    const Precision precision = precisionIn(job, post);
    if (precision.forPaths < job.output.spec("tolerance").least)
        throw InputError(
            fmt::format("{} counts in steps of {} mm, which cannot hold a tolerance of {} mm; widen the "
                        "tolerance, or allow more decimals in a copy of the post",
                        post.name, formatNumber(precision.step), formatNumber(job.output.number("tolerance"))));
    return precision.forPaths;
}

std::string precisionKeyOf(const Job& job) {
    if (hasOwnPost(job)) return valueKey(job.output, "post_file") + valueKey(job.output, "nc_units");
    const PostDescription& post = builtInPost(job.output.text("post"));
    std::string key = fmt::format("{}\n", precisionIn(job, post).forPaths);
    for (const Operation& operation : job.operations) {
        const Parameters& own = operation.parameters;
        if (!own.declares("own_tolerance") || !own.isSet("own_tolerance")) continue;
        const double tolerance = own.number("own_tolerance");
        const double finer = precisionOf(post, unitNamed(job.output.text("nc_units")).value(), tolerance).forPaths;
        if (finer != tolerance) key += fmt::format("{}\n", finer);
    }
    return key;
}

}  // namespace burin
