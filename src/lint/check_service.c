// Rules on services and their methods.
#include "base/map.h"
#include "lint/checks.h"
#include "lint/spelling.h"
#include "model/element.h"

void lint_service_suffix(Linter *l, const Element *element) {
  Str suffix = l->options->service_suffix.size ? l->options->service_suffix : STR("Service");
  if (!str_ends_with(element->name, suffix))
    lint_report_name(l, "does not end in \"%s\"", suffix.data);
}

static bool is_empty_message(const Message *type) {
  return element_has_full_name(&type->base, STR("google.protobuf.Empty"));
}

static bool has_excused_request(const Linter *l, const Method *method) {
  return l->options->allows_empty_requests && is_empty_message(method->request);
}

static bool has_excused_response(const Linter *l, const Method *method) {
  return l->options->allows_empty_responses && is_empty_message(method->response);
}

static void check_type_name(Linter *l, const Element *method, const Message *type, Span span,
                            Str suffix) {
  Str name = type->base.name;
  Str own = spelling_pascal(l->scratch, method->name);
  Str service = spelling_pascal(l->scratch, method->parent->name);
  if (str_ends_with(name, suffix)) {
    Str stem = str_take(name, name.size - suffix.size);
    if (str_equal(stem, own) ||
        (str_starts_with(stem, service) && str_equal(str_drop(stem, service.size), own)))
      return;
  }

  lint_report(l, span, "method \"%s\" uses \"%s\"; call that message \"%s%s\" or \"%s%s%s\"",
              method->name.data, name.data, own.data, suffix.data, service.data, own.data,
              suffix.data);
}

void lint_request_name(Linter *l, const Element *element) {
  if (!has_excused_request(l, as_method(element)))
    check_type_name(l, element, as_method(element)->request,
                    as_ast_method(element->decl)->request.name.span, STR("Request"));
}

void lint_response_name(Linter *l, const Element *element) {
  if (!has_excused_response(l, as_method(element)))
    check_type_name(l, element, as_method(element)->response,
                    as_ast_method(element->decl)->response.name.span, STR("Response"));
}

// The first two methods of the inputs that take or return one message.
typedef struct Users {
  const Method *first, *second;
} Users;

static void add_user(Arena *arena, IntMap *map, const Message *type, const Method *method) {
  void **slot = int_map_slot(arena, map, (uintptr_t)type);
  if (!*slot)
    *slot = ARENA_NEW(arena, Users);

  Users *users = *slot;
  if (!users->first)
    users->first = method;
  else if (!users->second && method != users->first)
    users->second = method;
}

const void *survey_method_types(const Linter *l) {
  IntMap *map = ARENA_NEW(l->arena, IntMap);
  FOR_EACH(const File *const, file, l->schema->inputs.items, l->schema->inputs.count) {
    FOR_EACH(const Service, service, (*file)->services, (*file)->service_count) {
      FOR_EACH(const Method, method, service->methods, service->method_count) {
        if (!has_excused_request(l, method))
          add_user(l->arena, map, method->request, method);
        if (!has_excused_response(l, method))
          add_user(l->arena, map, method->response, method);
      }
    }
  }
  return map;
}

static void check_type_is_own(Linter *l, const Method *method, const Message *type) {
  const Users *users = int_map_get(l->facts, (uintptr_t)type);
  const Method *other = users->first == method ? users->second : users->first;
  if (other)
    lint_report(l, method->base.decl->span,
                "method \"%s\" shares \"%s\" with \"%s\"; give each its own message",
                method->base.name.data, type->base.name.data,
                element_full_name(l->scratch, &other->base));
}

void lint_unique_types(Linter *l, const Element *element) {
  const Method *method = as_method(element);
  bool checks_request = !has_excused_request(l, method);
  bool checks_response = !has_excused_response(l, method);
  bool has_one_type = method->request == method->response;

  if (checks_request)
    check_type_is_own(l, method, method->request);
  if (checks_response && !(has_one_type && checks_request))
    check_type_is_own(l, method, method->response);

  if (has_one_type && (checks_request || checks_response) &&
      !l->options->allows_same_request_response)
    lint_report(l, element->decl->span,
                "method \"%s\" both takes and returns \"%s\"; use two messages", element->name.data,
                method->request->base.name.data);
}

void lint_client_streaming(Linter *l, const Element *element) {
  if (as_method(element)->streams_request)
    lint_report(l, element->decl->span, "method \"%s\" takes a stream; take one message",
                element->name.data);
}

void lint_server_streaming(Linter *l, const Element *element) {
  if (as_method(element)->streams_response)
    lint_report(l, element->decl->span, "method \"%s\" returns a stream; return one message",
                element->name.data);
}
