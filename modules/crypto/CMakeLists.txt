find_package(OpenSSL REQUIRED COMPONENTS Crypto)

alcides_module(crypto DEFAULT ALIASES dyncrypt
  SOURCES cipher.cpp computation.cpp digest.cpp key.cpp module.cpp random.cpp
  LIBRARIES support-operands OpenSSL::Crypto)

# Only the interfaces of 1.1.1 expose a digest's chaining value, and only their contexts can be
# abandoned when a program interruption leaves an instruction.
target_compile_definitions(crypto PRIVATE OPENSSL_API_COMPAT=10101)
