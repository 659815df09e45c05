(** Facts about loops, XOR, strings and digits. *)
From Coq Require Export Lia ZArith ZifyN ZifyBool.
From Coq Require Import Btauto FMapPositive FinFun.
From Unihash Require Export Words.

Ltac bitwise := apply N.bits_inj; intro; rewrite ?N.lxor_spec, ?N.bits_0; btauto.

Lemma pow2_pos n : 0 < 2 ^ n.
Proof. apply N.neq_0_lt_0, N.pow_nonzero. discriminate. Qed.

Lemma pow2_split a b : a <= b -> 2 ^ b = 2 ^ a * 2 ^ (b - a).
Proof. intros. rewrite <- N.pow_add_r. f_equal. lia. Qed.

Lemma mod_pow2_lt a n : a mod 2 ^ n < 2 ^ n.
Proof. apply N.mod_lt, N.pow_nonzero. discriminate. Qed.

Lemma digit_inj q a b a' b' : a < q -> a' < q -> a + q * b = a' + q * b' -> a = a' /\ b = b'.
Proof. intros. destruct (N.div_mod_unique q b b' a a'); auto; lia. Qed.

Lemma digit_lt q r a b : a < q -> b < r -> a + q * b < q * r.
Proof. nia. Qed.

(** * XOR *)
Lemma xor_mod a b n : (a ⊕ b) mod 2 ^ n = a mod 2 ^ n ⊕ b mod 2 ^ n.
Proof.
  rewrite <- !N.land_ones. apply N.bits_inj; intro.
  rewrite N.lxor_spec, !N.land_spec, N.lxor_spec. btauto.
Qed.

Lemma xor_lt a b n : a < 2 ^ n -> b < 2 ^ n -> a ⊕ b < 2 ^ n.
Proof.
  intros A B. rewrite <- (N.mod_small _ _ A), <- (N.mod_small _ _ B), <- xor_mod.
  apply mod_pow2_lt.
Qed.

Lemma xor_move a b d : a ⊕ b = d -> b = a ⊕ d.
Proof. intros <-. bitwise. Qed.

Lemma xor_cancel_l a b c : a ⊕ b = a ⊕ c -> b = c.
Proof. intros H. rewrite (xor_move _ _ _ H). bitwise. Qed.

Lemma xor_cancel_r a b c : b ⊕ a = c ⊕ a -> b = c.
Proof. rewrite !(N.lxor_comm _ a). apply xor_cancel_l. Qed.

Lemma lo_xor a b : lo (a ⊕ b) = lo a ⊕ lo b.
Proof. apply xor_mod. Qed.

Lemma hi_xor a b : hi (a ⊕ b) = hi a ⊕ hi b.
Proof. unfold hi. rewrite <- !N.shiftr_div_pow2. apply N.shiftr_lxor. Qed.

Lemma lo_join a b : a < 2 ^ 64 -> lo (join a b) = a.
Proof. unfold lo, join. lia. Qed.

Lemma hi_join a b : a < 2 ^ 64 -> hi (join a b) = b.
Proof. unfold hi, join. lia. Qed.

Lemma lo_lt a : lo a < 2 ^ 64.
Proof. apply mod_pow2_lt. Qed.

Lemma hi_lt a : a < 2 ^ 128 -> hi a < 2 ^ 64.
Proof. unfold hi. lia. Qed.

Lemma lo_hi_inj a b : lo a = lo b -> hi a = hi b -> a = b.
Proof. unfold lo, hi. lia. Qed.

Lemma join_lt a b : a < 2 ^ 64 -> b < 2 ^ 64 -> join a b < 2 ^ 128.
Proof. apply (digit_lt (2 ^ 64) (2 ^ 64)). Qed.

Lemma addend_inj r a b :
  a < 2 ^ 128 -> b < 2 ^ 128 -> (r + a) mod 2 ^ 128 = (r + b) mod 2 ^ 128 -> a = b.
Proof. intros A B E. lia. Qed.

(** * Loops and sums *)
Lemma loop_0 {A} (a : A) f : loop 0 a f = a.
Proof. reflexivity. Qed.

Lemma loop_succ {A} n (a : A) f : loop (N.succ n) a f = f n (loop n a f).
Proof.
  unfold loop. set (next := fun '(i, state) => (N.succ i, f i state)).
  assert (Succ : forall n s, N.iter (N.succ n) next s = next (N.iter n next s)).
  { intros [|p] s; [easy | apply Pos.iter_succ]. }
  assert (I : fst (N.iter n next (0, a)) = n).
  { induction n using N.peano_ind; [easy|]. rewrite Succ. destruct (N.iter n next _). cbn in *. lia. }
  rewrite Succ. destruct (N.iter n next _). cbn in *. now subst.
Qed.

Lemma loop_ext {A} n (a : A) f g : (forall i x, i < n -> f i x = g i x) -> loop n a f = loop n a g.
Proof.
  induction n using N.peano_ind; intros H; [reflexivity|].
  rewrite !loop_succ, IHn; intros; apply H; lia.
Qed.

Lemma xsum_succ n f : xsum (N.succ n) f = xsum n f ⊕ f n.
Proof. unfold xsum. now rewrite loop_succ. Qed.

Lemma xsum_ext n f g : (forall i, i < n -> f i = g i) -> xsum n f = xsum n g.
Proof. intros H. apply loop_ext. intros. now rewrite H. Qed.

Lemma xsum_xor n f g : xsum n f ⊕ xsum n g = xsum n (fun i => f i ⊕ g i).
Proof. induction n using N.peano_ind; [reflexivity|]. rewrite !xsum_succ, <- IHn. bitwise. Qed.

Lemma xsum_zero n f : (forall i, i < n -> f i = 0) -> xsum n f = 0.
Proof.
  induction n using N.peano_ind; intros H; [reflexivity|].
  rewrite xsum_succ, IHn, H; [reflexivity | lia | intros; apply H; lia].
Qed.

Lemma xsum_one n f j : j < n -> (forall i, i < n -> i <> j -> f i = 0) -> xsum n f = f j.
Proof.
  induction n using N.peano_ind; intros J H; [lia|]. rewrite xsum_succ.
  destruct (N.eq_dec n j) as [->|].
  - rewrite xsum_zero; [reflexivity|]. intros; apply H; lia.
  - rewrite (H n), N.lxor_0_r by lia. apply IHn; [lia|]. intros; apply H; lia.
Qed.

Lemma xsum_take n f j : j < n -> xsum n f = f j ⊕ xsum n (fun i => if i =? j then 0 else f i).
Proof.
  intros J. apply xor_move. rewrite N.lxor_comm. symmetry. apply xor_move.
  rewrite xsum_xor, (xsum_one _ _ j), N.eqb_refl; [apply N.lxor_0_r | easy |].
  intros i _ I. destruct (N.eqb_spec i j); [easy | apply N.lxor_nilpotent].
Qed.

Lemma xsum_two n f i j : i < n -> j < n -> i <> j ->
  (forall x, x < n -> x <> i -> x <> j -> f x = 0) -> xsum n f = f i ⊕ f j.
Proof.
  intros I J D H. rewrite (xsum_take n f i), (xsum_one _ _ j); auto.
  - destruct (N.eqb_spec j i); congruence.
  - intros x ? ?. destruct (N.eqb_spec x i); auto.
Qed.

Lemma xsum_lt n f w : (forall i, i < n -> f i < 2 ^ w) -> xsum n f < 2 ^ w.
Proof.
  induction n using N.peano_ind; intros H; [apply pow2_pos|].
  rewrite xsum_succ. apply xor_lt; [apply IHn; intros|]; apply H; lia.
Qed.

Lemma sum_succ n f : sum (N.succ n) f = sum n f + f n.
Proof. unfold sum. now rewrite loop_succ. Qed.

Lemma sum_ext n f g : (forall i, i < n -> f i = g i) -> sum n f = sum n g.
Proof. intros H. apply loop_ext. intros. now rewrite H. Qed.

(** Either two sequences agree below [n], or there is a last place where they differ. *)
Lemma last_difference n (f g : N -> N) :
  (forall i, i < n -> f i = g i) \/
  exists j, j < n /\ f j <> g j /\ forall i, j < i < n -> f i = g i.
Proof.
  induction n using N.peano_ind; [left; lia|].
  destruct (N.eq_dec (f n) (g n)); [|right; exists n; repeat split; lia].
  destruct IHn as [H|(j & J & D & H)]; [left | right; exists j; repeat split; try lia];
    intros i I; (destruct (N.eq_dec i n) as [->|]; [easy | apply H; lia]).
Qed.

Definition other s := match s with Left => Right | Right => Left end.

Lemma last_pair n (w w' : side -> N -> N) :
  (forall s t, t < n -> w s t = w' s t) \/
  exists s t, t < n /\ w s t <> w' s t /\ forall s x, t < x < n -> w s x = w' s x.
Proof.
  destruct (last_difference n
    (fun t => N.b2n ((w Left t =? w' Left t) && (w Right t =? w' Right t))) (fun _ => 1))
    as [H|(t & T & D & H)].
  - left. intros s t E%H. destruct (_ && _) eqn:B, s; cbn in E; lia.
  - right. exists (if w Left t =? w' Left t then Right else Left), t. repeat split; [easy | |].
    + destruct (w Left t =? _) eqn:L, (w Right t =? _) eqn:R; cbn in D; lia.
    + clear D. intros s x E%H. destruct (_ && _) eqn:B, s; cbn in E; lia.
Qed.

(** If two rows differ at [i], so do their parities, or else the rows at a second place. *)
Lemma second_place n (f g : N -> N) i : i < n -> f i <> g i -> xsum n f = xsum n g ->
  exists j, j < n /\ j <> i /\ f j <> g j.
Proof.
  intros I D E. rewrite (xsum_take n f i I), (xsum_take n g i I) in E.
  destruct (last_difference n (fun x => if x =? i then 0 else f x)
    (fun x => if x =? i then 0 else g x))
    as [A|(j & J & A & _)].
  - rewrite (xsum_ext _ _ _ A) in E. now apply xor_cancel_r in E.
  - exists j. destruct (N.eqb_spec j i); lia.
Qed.

(** * Lists *)
Lemma in_range i n : In i (range n) <-> i < n.
Proof.
  unfold range. rewrite in_map_iff. split.
  - intros (x & <- & H%in_seq). lia.
  - exists (N.to_nat i). rewrite in_seq. lia.
Qed.

Lemma range_nodup n : NoDup (range n).
Proof. apply Injective_map_NoDup; [exact Nat2N.inj | apply seq_NoDup]. Qed.

Lemma len_range n : len (range n) = n.
Proof. unfold len, range. rewrite map_length, seq_length. lia. Qed.

Lemma len_map {A B} (f : A -> B) l : len (map f l) = len l.
Proof. unfold len. now rewrite map_length. Qed.

Lemma len_app {A} (a b : list A) : len (a ++ b) = len a + len b.
Proof. unfold len. rewrite app_length. lia. Qed.

Lemma len_cons {A} (x : A) l : len (x :: l) = N.succ (len l).
Proof. apply Nat2N.inj_succ. Qed.

Lemma len_incl {A} (a b : list A) : NoDup a -> incl a b -> len a <= len b.
Proof. intros D I. pose proof (NoDup_incl_length D I). unfold len. lia. Qed.

Lemma nodup_app {A} (a b : list A) :
  NoDup a -> NoDup b -> (forall x, In x a -> ~ In x b) -> NoDup (a ++ b).
Proof.
  induction 1; intros B D; cbn in *; [easy|]. constructor; [|auto].
  rewrite in_app_iff. intros [|]; [easy | eapply D; eauto].
Qed.

Lemma nodup_map {A B} (f : A -> B) l :
  NoDup l -> (forall x y, In x l -> In y l -> f x = f y -> x = y) -> NoDup (map f l).
Proof.
  induction 1; intros I; cbn in *; constructor; [|auto].
  intros (y & E & Y)%in_map_iff. rewrite (I y x) in Y; auto.
Qed.

Lemma get_nth l i : get l i = nth (N.to_nat i) l 0.
Proof.
  enough (H : forall first, look_up (tree first l) (first + i) = nth (N.to_nat i) l 0)
    by apply (H 0).
  unfold look_up. revert i. induction l as [|x l IH]; intros i first; cbn [tree].
  - rewrite PositiveMap.gempty. now destruct (N.to_nat i).
  - destruct (N.zero_or_succ i) as [->|[j ->]].
    + now rewrite N.add_0_r, PositiveMap.gss.
    + rewrite PositiveMap.gso, N2Nat.inj_succ, <- N.add_succ_comm; [apply IH|].
      intros E%(f_equal Npos). rewrite !N.succ_pos_spec in E. lia.
Qed.

Definition below q (s : N -> N) := forall i, s i < q.

Lemma get_below q l : 0 < q -> all_below q l -> below q (get l).
Proof.
  intros Q H i. rewrite get_nth. destruct (nth_in_or_default (N.to_nat i) l 0) as [I| ->]; [|easy].
  revert I. now apply Forall_forall with (P := fun x => x < q).
Qed.

Lemma get_past l i : len l <= i -> get l i = 0.
Proof. unfold len. intros. rewrite get_nth. apply nth_overflow. lia. Qed.

Lemma get_inj a b : len a = len b -> (forall i, i < len a -> get a i = get b i) -> a = b.
Proof.
  unfold len. intros L H. apply (nth_ext _ _ 0 0); [lia|]. intros i I.
  rewrite <- (Nat2N.id i), <- !get_nth. apply H. lia.
Qed.

Lemma get_map_range f n i : i < n -> get (map f (range n)) i = f i.
Proof.
  intros. unfold range. rewrite get_nth, map_map, (nth_indep _ _ (f (N.of_nat 0))).
  - rewrite (map_nth (fun x => f (N.of_nat x))), seq_nth by lia. f_equal. lia.
  - rewrite map_length, seq_length. lia.
Qed.

Definition differ n (m m' : N -> N) := exists i, i < n /\ m i <> m' i.

Lemma get_differ a b : a <> b -> len a = len b -> differ (len a) (get a) (get b).
Proof.
  intros D L. destruct (last_difference (len a) (get a) (get b)) as [H|(i & I & H & _)].
  - now destruct D; apply get_inj.
  - now exists i.
Qed.

Definition different m n m' n' := n <> n' \/ differ n m m'.

Lemma get_different a b : a <> b -> different (get a) (len a) (get b) (len b).
Proof. intros D. destruct (N.eq_dec (len a) (len b)); [right; now apply get_differ | now left]. Qed.

(** * Digits *)
Lemma digits_succ q s o n : digits q s o (N.succ n) = s o + q * digits q s (N.succ o) n.
Proof. unfold digits. now rewrite N2Nat.inj_succ. Qed.

Lemma digits_1 q s o : digits q s o 1 = s o.
Proof. change (s o + q * 0 = s o). lia. Qed.

Lemma digits_ext q s s' o n :
  (forall i, o <= i < o + n -> s i = s' i) -> digits q s o n = digits q s' o n.
Proof.
  revert o. induction n using N.peano_ind; intros o H; [reflexivity|].
  rewrite !digits_succ, IHn, H; [easy | lia | intros; apply H; lia].
Qed.

Lemma digits_lt q s o n : below q s -> digits q s o n < q ^ n.
Proof.
  intros B. revert o. induction n using N.peano_ind; intros o; [reflexivity|].
  rewrite digits_succ, N.pow_succ_r'. now apply digit_lt.
Qed.

Lemma digits_inj q s s' o n : below q s -> below q s' ->
  digits q s o n = digits q s' o n -> forall i, o <= i < o + n -> s i = s' i.
Proof.
  intros B B'. revert o. induction n using N.peano_ind; intros o H i I; [lia|].
  rewrite !digits_succ in H. apply digit_inj in H as [E H]; auto.
  destruct (N.eq_dec i o) as [->|]; [easy|]. apply (IHn _ H). lia.
Qed.

Lemma digits_add q s o a b : digits q s o (a + b) = digits q s o a + q ^ a * digits q s (o + a) b.
Proof.
  revert o. induction a using N.peano_ind; intros o.
  - now rewrite N.add_0_r, N.pow_0_r, N.mul_1_l.
  - rewrite N.add_succ_l, !digits_succ, IHa, N.pow_succ_r', N.add_succ_comm. ring.
Qed.

Lemma num_prefix s o a n : below 256 s -> a <= n -> num s o n mod 2 ^ (8 * a) = num s o a.
Proof.
  intros B A. replace n with (a + (n - a)) by lia. rewrite digits_add, N.pow_mul_r.
  symmetry. eapply N.mod_unique; [apply (digits_lt 256), B | apply N.add_comm].
Qed.

Lemma num_lt s o n w : below 256 s -> 8 * n <= w -> num s o n < 2 ^ w.
Proof.
  intros B W. eapply N.lt_le_trans; [apply digits_lt, B|].
  change 256 with (2 ^ 8). rewrite <- N.pow_mul_r. now apply N.pow_le_mono_r.
Qed.

Global Opaque loop get digits.
