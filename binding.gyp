{
  "variables": { "sanitize%": "false" },
  "targets": [
    {
      "target_name": "tropical_median",
      "sources": [
        "native/addon.cc",
        "native/lemon_engine.cc",
        "native/basis.cc",
        "native/blocks.cc",
        "native/closure.cc",
        "native/context.cc",
        "native/greedy.cc",
        "native/kernels.cc",
        "native/max_flow.cc",
        "native/median.cc",
        "native/optimal_set.cc",
        "native/simplex.cc",
        "native/tight_graph.cc",
        "native/transport.cc",
        "native/tree_at.cc",
        "native/tree_index.cc"
      ],
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS", "NOMINMAX"],
      "cflags!": ["-fno-exceptions"],
      "cflags_cc!": ["-fno-exceptions", "-std=gnu++17", "-std=gnu++20"],
      "cflags_cc": [
        "-std=c++17", "-O3", "-Wall", "-Wextra", "-fvisibility=hidden", "-fno-trapping-math",
        "-isystem../native/vendor"
      ],
      "xcode_settings": {
        "CLANG_CXX_LANGUAGE_STANDARD": "c++17",
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0",
        "OTHER_CPLUSPLUSFLAGS": ["-Wall", "-Wextra", "-isystem../native/vendor"]
      },
      "msvs_settings": { "VCCLCompilerTool": { "ExceptionHandling": 1 } },
      "conditions": [
        ["OS=='win'", { "include_dirs": ["native/vendor"], "defines!": ["_HAS_EXCEPTIONS=0"] }],
        ["sanitize=='true'", {
          "cflags_cc": [
            "-O1", "-g", "-Werror", "-D_GLIBCXX_ASSERTIONS",
            "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"
          ],
          "ldflags": ["-fsanitize=address,undefined"]
        }]
      ]
    }
  ]
}
