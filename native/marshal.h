// Arrays and objects across Node-API.
#pragma once

#include <napi.h>

#include <algorithm>
#include <vector>

#include "runtime/buffer.h"
#include "runtime/validate.h"

namespace tropical {

template <typename T>
Napi::TypedArrayOf<T> arrayIn(const Napi::Object& owner, const char* name, napi_typedarray_type type) {
  const Napi::Value value = owner.Get(name);
  require(value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == type, "an array has the wrong type");
  return value.As<Napi::TypedArrayOf<T>>();
}

// A typed array, read in place. While a solve runs, the only JavaScript on its thread is the facade's own `poll`.
// Shared memory is refused, since another thread could change it after it was checked.
template <typename T>
class Input {
 public:
  Input(const Napi::Object& owner, const char* name, napi_typedarray_type type)
      : Input(arrayIn<T>(owner, name, type)) {}

  // Null for an empty one.
  T* data() const { return size > 0 ? data_ : nullptr; }
  const size_t size;

 private:
  explicit Input(Napi::TypedArrayOf<T> array) : size(array.ElementLength()), data_(array.Data()) {
    require(Napi::Value(array.ArrayBuffer()).IsArrayBuffer(), "an array is in shared memory");
  }

  T* data_;
};

template <typename T>
Napi::TypedArrayOf<T> toArray(Napi::Env env, const std::vector<T>& values) {
  auto array = Napi::TypedArrayOf<T>::New(env, values.size());
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

// The same, and the vector's memory is given back at once.
template <typename T>
Napi::TypedArrayOf<T> takeArray(Napi::Env env, std::vector<T>& values) {
  return toArray(env, std::vector<T>(std::move(values)));
}

inline Napi::Object toObject(Napi::Env env, std::initializer_list<std::pair<const char*, Napi::Value>> fields) {
  Napi::Object object = Napi::Object::New(env);
  for (const auto& [name, value] : fields) object.Set(name, value);
  return object;
}

// For a large array, of the named class. Node aborts on a failed allocation of its own, while JavaScript's constructor
// throws.
template <typename T>
Napi::TypedArrayOf<T> newArray(Napi::Env env, const char* kind, size_t length) {
  auto array = env.Global()
                   .Get(kind)
                   .As<Napi::Function>()
                   .New({Napi::Number::New(env, static_cast<double>(length))})
                   .As<Napi::TypedArrayOf<T>>();
  require(array.ByteLength() == length * sizeof(T), "an array has the wrong length");
  preferHugePages(array.Data(), array.ByteLength());
  return array;
}

inline Napi::Float64Array newMatrix(Napi::Env env, size_t rows, size_t columns, Reservation& reservation) {
  reservation.grow(8.0 * static_cast<double>(rows) * static_cast<double>(columns));
  return newArray<double>(env, "Float64Array", rows * columns);
}

}  // namespace tropical
