;; Makes JavaScript strings of the text in the kernel's memory, with the JS String Builtins. They take
;; a garbage-collected array, which AssemblyScript cannot declare. A host that lacks either feature
;; must still be able to compile the kernel, so this is a module of its own.
;;
;; The builtin copies the units, so a string refers to neither the array nor the memory.
(module
  (type $Units (array (mut i16)))
  (import "env" "memory" (memory 1))
  (import "wasm:js-string" "fromCharCodeArray"
    (func $fromCharCodeArray (param (ref null $Units) i32 i32) (result (ref extern))))

  ;; There is room for a string as long as a whole slice.
  (global $buffer (ref $Units) (array.new_default $Units (i32.const 0x10000)))

  ;; Each function takes an address and a number of code units.

  (func (export "fromAscii") (param $at i32) (param $length i32) (result (ref extern))
    (local $units (ref $Units))
    (local $index i32)
    (local.set $units (global.get $buffer))
    (loop $next
      (array.set $Units (local.get $units) (local.get $index)
        (i32.load8_u (i32.add (local.get $at) (local.get $index))))
      (local.set $index (i32.add (local.get $index) (i32.const 1)))
      (br_if $next (i32.lt_u (local.get $index) (local.get $length))))
    (call $fromCharCodeArray (local.get $units) (i32.const 0) (local.get $length)))

  (func (export "fromUtf16") (param $at i32) (param $length i32) (result (ref extern))
    (local $units (ref $Units))
    (local $index i32)
    (local.set $units (global.get $buffer))
    (loop $next
      (array.set $Units (local.get $units) (local.get $index) (i32.load16_u (local.get $at)))
      (local.set $at (i32.add (local.get $at) (i32.const 2)))
      (local.set $index (i32.add (local.get $index) (i32.const 1)))
      (br_if $next (i32.lt_u (local.get $index) (local.get $length))))
    (call $fromCharCodeArray (local.get $units) (i32.const 0) (local.get $length))))
