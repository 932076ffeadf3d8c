// Typed settings, whose members are declared once as parameters.
#pragma once
#include <algorithm>
#include <optional>
#include <variant>

#include "core/base/error.h"
#include "core/document/schema.h"

namespace burin {

/// A struct of settings has `void declare(Form&)`, which names each member with its key, label, default, limits and
/// help. Given one kind of form, that call lists the declarations; given the other, it fills the members.
class Form {
public:
    /// The member that a parameter's value goes into. One that may be unset is an optional.
    struct Member {
        template <class Type>
            requires(!std::is_same_v<Type, Member>)
        Member(Type& member) : pointer(&member) {}

        std::variant<bool*, int*, double*, std::string*, Vec3*, std::optional<int>*, std::optional<double>*,
                     std::optional<std::string>*, std::optional<Vec3>*, std::optional<Box2>*, std::optional<Box3>*>
            pointer;
    };

    explicit Form(schema::Declare& list) : list_(&list) {}
    explicit Form(const Parameters& values) : values_(&values) {}

    // As those of schema::Declare.
    Form& group(const char* name);
    Form& add(Member member, ParameterType type, const char* key, const char* label, Value initial, const char* help);
    Form& number(Member member, ParameterType type, const char* key, const char* label, double initial, double least,
                 double most, const char* help);
    Form& length(Member member, const char* key, const char* label, double initial, double least, double most,
                 const char* help);
    Form& unset(const char* words);
    Form& when(const char* key, const char* among);

    /// The member gets the choice's key.
    Form& choice(std::string& member, const char* key, const char* label, const char* choices, const char* help);

    /// The member gets the one of `meanings` that stands where the choice does.
    template <class Type>
    Form& choice(Type& member, std::initializer_list<std::type_identity_t<Type>> meanings, const char* key,
                 const char* label, const char* choices, const char* help) {
        member = meanings.begin()[chosen(meanings.size(), key, label, choices, help)];
        return *this;
    }

private:
    std::size_t chosen(std::size_t count, const char* key, const char* label, const char* choices, const char* help);
    Form& fill(Member member, const char* key);

    schema::Declare* list_ = nullptr;
    const Parameters* values_ = nullptr;
};

template <class Settings>
const schema::Specs& specsOf() {
    static const schema::Specs specs = [] {
        schema::Declare list;
        Form form(list);
        Settings().declare(form);
        return list.done();
    }();
    return specs;
}

template <class Settings>
Settings settingsFrom(const Parameters& values) {
    Settings settings;
    Form form(values);
    settings.declare(form);
    return settings;
}

}  // namespace burin
