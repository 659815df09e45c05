(* Runs the extracted model. Each line of input is a function's name and its arguments, with spaces
   between them, and gives one line of output. Numbers are binary, and a list has commas. *)
open Model

let number text =
  let push n bit =
    match (n, bit) with
    | N0, '0' -> N0
    | N0, '1' -> Npos XH
    | Npos p, '0' -> Npos (XO p)
    | Npos p, '1' -> Npos (XI p)
    | _ -> failwith ("not a binary number: " ^ text)
  in
  String.fold_left push N0 text

let list = function
  | "" -> []
  | text -> Stdlib.List.(rev (rev_map number (String.split_on_char ',' text)))

let rec digits = function XH -> "1" | XO p -> digits p ^ "0" | XI p -> digits p ^ "1"
let show = function N0 -> "0" | Npos p -> digits p

let modulus text =
  Stdlib.List.assoc (int_of_string ("0b" ^ text)) [ (32, p32); (64, p64); (128, p128) ]

let call = function
  | [ "hash64"; key; message ] -> hash64 (list key) (list message)
  | [ "hash128"; key; message ] -> hash128 (list key) (list message)
  | [ "mixed64"; key; message; salt ] -> mixed64 (list key) (list message) (number salt)
  | [ "ph"; _; key; message; o ] -> ph (list key) (list message) (number o)
  | [ "pr"; w; key; message; o ] -> pr (modulus w) (list key) (list message) (number o)
  | [ "wh"; w; key; message; o ] -> wh (modulus w) (list key) (list message) (number o)
  | [ "nh"; w; key; message; o ] -> nh (number w) (list key) (list message) (number o)
  | [ "digest"; w; key; message; o ] -> digest (number w) (list key) (list message) (number o)
  | [ "matrix"; columns; s0; message ] -> matrix_hash (list columns) (number s0) (list message)
  | [ "accepted"; w; alpha ] -> if accepted (modulus w) (number alpha) then Npos XH else N0
  | [ "seeded-matrix"; w; p; q; alpha; s0; message ] ->
      matrix_hash (conjugate (modulus w) (list p) (list q) (number alpha)) (number s0) (list message)
  | _ -> failwith "unknown function, or the wrong number of arguments"

let () =
  try
    while true do
      print_endline (show (call (String.split_on_char ' ' (read_line ()))))
    done
  with End_of_file -> ()
