// The names that notation stands for. Each means whatever is in scope where the notation is used.

export const NOTATION = {
  /** `2` is `suc (suc zero)`. */
  zero: 'zero',
  successor: 'suc',
  /** `a ≠ b` is `{a ≃ b} ➔ Empty`. */
  '≠': 'Empty',
  /** `Σ x : A. B` is `Sigma ·A ·(λ x : A. B)`. */
  Σ: 'Sigma',
  /** `A × B` is `Product ·A ·B`. */
  '×': 'Product',
  /** `A + B` is `Sum ·A ·B`. */
  '+': 'Sum',
  /** `(a, b)` is `pair a b`. */
  pair: 'pair',
  /** `[a; b]` is `cons a (cons b nil)`. */
  nil: 'nil',
  cons: 'cons',
  /** `if c then a else b` is `match c { | true ➔ a | false ➔ b }`. */
  true: 'true',
  false: 'false',
} as const;
