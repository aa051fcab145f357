export const IND_NAT = `module Induction.

import Prelude.
import Mendler ·NF nfimap.

-- Induction for Mendler-encoded numbers.
myIndNat : ∀ P : Nat ➔ ★. (Π n : Nat. P n ➔ P (suc n)) ➔ P zero ➔ Π n : Nat. P n
  = ●.
`;

/** Imports nothing, so it opens quickly. */
export const TWO_HOLES = `module Two.

same : ∀ X : ★. X ➔ X = ●.

-- Between the two.

first : ∀ A B : ★. A ➔ B ➾ A = ●.
`;
