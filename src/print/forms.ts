// The document for each form of expression.

import { precedence } from '../syntax/operators.ts';
import { sameTree } from '../syntax/same-tree.ts';
import type {
  Argument,
  ArgumentMode,
  Branch,
  Clause,
  Expr,
  ExprOf,
  Guide,
} from '../syntax/tree.ts';
import { clingingLine, type Doc, group, hanging, line, recurring, softLine } from './layout.ts';
import { anywhere, at, levels, needsParentheses, type Position } from './position.ts';

const marks: Readonly<Record<ArgumentMode, string>> = { plain: '', erased: '-', type: '·' };
const inBraces: Position = { ...anywhere, inBraces: true };
/** An arrow soon after a brace would look like a case of a match. */
const noArrow: Position = { ...anywhere, level: precedence['➔'] + 1 };
const afterBrace: Position = { ...noArrow, inBraces: true };
const beforeBrace: Position = { ...anywhere, beforeBrace: true };

type Step = ExprOf<'rho' | 'let' | 'chi' | 'delta' | 'opacity'>;

const isStep = (expr: Expr): expr is Step =>
  ['rho', 'let', 'chi', 'delta', 'opacity'].includes(expr.kind);
const isArrow = (expr: Expr): expr is ExprOf<'infix'> & { operator: '➔' | '➾' } =>
  expr.kind === 'infix' && precedence[expr.operator] === precedence['➔'] && !expr.isNegation;
export const isLambda = (expr: Expr): boolean =>
  expr.kind === 'binder' && (expr.symbol === 'λ' || expr.symbol === 'Λ');

/** The position of a part that ends its parent, and of one that does not. */
const ending = (parent: Position, level: number): Position => ({
  ...parent,
  level,
  last: parent.last && level < levels.application,
});
const inside = (parent: Position, level: number): Position => ({
  ...parent,
  level,
  last: false,
  beforeBrace: false,
});

/** Lets the caller put something around one subtree. */
export interface Focus {
  readonly expr: Expr;
  readonly wrap: (doc: Doc, position: Position) => Doc;
}

export class Forms {
  private readonly focus: Focus | undefined;

  constructor(focus?: Focus) {
    this.focus = focus;
  }

  expr(expr: Expr, position = anywhere): Doc {
    return () => {
      const enclosed = needsParentheses(expr, position);
      // A chain in parentheses must not line up with a chain around it.
      const bare =
        enclosed && isStep(expr)
          ? this.steps(expr, anywhere, hanging)
          : this.bare(expr, enclosed ? anywhere : position);
      const doc = expr === this.focus?.expr ? this.focus.wrap(bare, position) : bare;
      return enclosed ? ['(', doc, ')'] : doc;
    };
  }

  arguments(args: readonly Argument[], parent = anywhere): Doc {
    return args.map(({ mode, value }, index) => {
      const isLast = index === args.length - 1;
      const place = isLast ? ending : inside;
      // A function keeps its first argument, whose lines stand further in than the later ones.
      const gap = index === 0 ? clingingLine(2, isLast ? 0 : 2) : softLine(2);
      return [gap, marks[mode], this.expr(value, place(parent, levels.argument))];
    });
  }

  /** For a part that the steps of a proof leave as it is, and print again each time. */
  private lasting(expr: Expr): Doc {
    return this.focus ? this.expr(expr) : recurring(expr, this.expr(expr));
  }

  /** Whether a part can be laid out as one more link of its parent's chain. */
  private joins(expr: Expr, position: Position): boolean {
    return expr !== this.focus?.expr && !needsParentheses(expr, position);
  }

  private bare(expr: Expr, position: Position): Doc {
    switch (expr.kind) {
      case 'name':
        return expr.text;
      case 'star':
        return '★';
      case 'given':
        return ['⦃', this.expr(expr.value, { ...anywhere, inBraces: true }), '⦄'];
      case 'hole':
        if (expr.block) return `by ${expr.block.text.trimStart().replace(/\r\n?/g, '\n')}`;
        return expr.name === undefined ? '●' : `?${expr.name}`;
      case 'numeral':
        return expr.digits;
      case 'binder':
        return isLambda(expr) ? this.lambdas(expr, position) : this.telescope(expr, position);
      case 'infix':
        // A bare `¬` would reach over the `≠`.
        if (expr.operator === '≠' && expr.left.kind === 'infix' && expr.left.isNegation)
          return ['(', this.expr(expr.left), ') ≠ (', this.expr(expr.right), ')'];
        if (expr.isNegation) return ['¬ ', this.expr(expr.left, ending(position, levels.operand))];
        return isArrow(expr) ? this.telescope(expr, position) : this.infix(expr, position);
      case 'chain':
        return this.chain(expr, position);
      case 'tuple':
        return group('(', this.separated(expr.items, ','), ')');
      case 'list':
        return group('[', this.separated(expr.items, ';'), ']');
      case 'cases': {
        if (expr.form) return this.shortMatch(expr, ending(position, levels.expression));
        const subjects = expr.scrutinees.map((scrutinee, i) => {
          const name = expr.equations?.[i]?.name.text;
          return [
            i > 0 ? [',', softLine(1)] : '',
            this.expr(scrutinee, name ? { ...noArrow, last: false } : noArrow),
            name ? ` eqn ${name}` : '',
          ];
        });
        const head = [expr.motive ? "μ' " : 'match ', subjects];
        return this.cases(head, expr.motive, this.clauses(expr.clauses));
      }
      case 'apply':
        return this.application(expr, position);
      case 'beta':
        return [
          'β',
          this.angled(expr.subject),
          expr.witness ? ['{', this.expr(expr.witness, afterBrace), '}'] : '',
        ];
      case 'symmetry':
        return ['ς ', this.expr(expr.proof, ending(position, levels.proof))];
      case 'epsilon': {
        const symbol = `ε${{ both: '', left: 'l', right: 'r' }[expr.side]}${expr.headOnly ? '-' : ''} `;
        return [symbol, this.expr(expr.proof, ending(position, levels.proof))];
      }
      case 'phi':
        return group(
          ['φ ', this.expr(expr.proof, at(levels.proof)), ' -'],
          [softLine(2), this.expr(expr.typed, beforeBrace)],
          [softLine(2), '{', this.expr(expr.erasure, inBraces), '}'],
        );
      case 'theta': {
        const variables = expr.variables?.map(({ text }) => text).join(' ');
        const place = expr.arguments.length > 0 ? inside : ending;
        return group(
          expr.withEquation ? 'θ+ ' : variables ? `θ<${variables}> ` : 'θ ',
          this.expr(expr.head, place(position, levels.argument)),
          this.arguments(expr.arguments, position),
        );
      }
      case 'pair':
        return group(
          ['[', this.expr(expr.first), ',', line(1)],
          this.expr(expr.second, expr.proof ? beforeBrace : anywhere),
          expr.proof ? [line(1), '{', this.expr(expr.proof, inBraces), '}'] : '',
          expr.guide ? [line(1), this.guide(expr.guide, anywhere)] : '',
          ']',
        );
      case 'view':
        return [this.expr(expr.pair, at(levels.atom)), `.${String(expr.index)}`];
      case 'match':
        return this.match(expr);
      default:
        return this.steps(expr, position);
    }
  }

  private binderHead({ symbol, isExists, name, classifier }: ExprOf<'binder'>): Doc {
    return [
      `${isExists ? '∃' : symbol} ${name.text}`,
      classifier ? [' : ', this.expr(classifier)] : '',
      '.',
    ];
  }

  private lambdas(first: ExprOf<'binder'>, position: Position): Doc {
    const heads = [this.binderHead(first)];
    const tail = ending(position, levels.expression);
    let { body } = first;
    for (; body.kind === 'binder' && isLambda(body) && this.joins(body, tail); body = body.body) {
      heads.push(softLine(0), this.binderHead(body));
    }
    return group(group(heads), line(2), this.expr(body, tail));
  }

  /** Quantifiers and arrows, as many to a line as fit. */
  private telescope(first: Expr, position: Position): Doc {
    const parts: Doc[] = [];
    const tail = ending(position, levels.expression);
    let rest = first;
    do {
      if (isArrow(rest)) {
        const domain = this.expr(rest.left, inside(position, precedence['➔'] + 1));
        parts.push(domain, ` ${rest.operator}`, softLine(2));
        rest = rest.right;
      } else if (rest.kind === 'binder' && !isLambda(rest)) {
        parts.push(this.binderHead(rest), softLine(2));
        rest = rest.body;
      } else {
        break;
      }
    } while (this.joins(rest, tail));
    return group(parts, this.expr(rest, tail));
  }

  private infix(expr: ExprOf<'infix'>, position: Position): Doc {
    const { operator } = expr;
    if (operator === '≃') {
      return group(
        '{',
        this.expr(expr.left, afterBrace),
        line(2),
        '≃ ',
        this.expr(expr.right),
        '}',
      );
    }
    const level = precedence[operator];
    const tail = { ...position, level: operator === '≠' ? level + 1 : level };
    const parts: Doc[] = [];
    let rest: Expr = expr;
    do {
      parts.push(this.expr(rest.left, inside(position, level + 1)), softLine(2), `${operator} `);
      rest = rest.right;
    } while (rest.kind === 'infix' && rest.operator === operator && this.joins(rest, tail));
    return group(parts, this.expr(rest, tail));
  }

  private chain({ operands, operators }: ExprOf<'chain'>, position: Position): Doc {
    return group(
      operands.map((operand, i) => {
        const operator = operators[i];
        if (!operator) return this.expr(operand, ending(position, levels.operand));
        return [
          this.expr(operand, inside(position, levels.operand)),
          softLine(2),
          `${operator.text} `,
        ];
      }),
    );
  }

  private separated(items: readonly Expr[], mark: string): Doc {
    return items.map((item, i) => [i > 0 ? [mark, softLine(1)] : '', this.expr(item)]);
  }

  private application(expr: ExprOf<'apply'>, position: Position): Doc {
    const args: Argument[] = [];
    let head: Expr = expr;
    do {
      args.push({ mode: head.mode, value: head.argument });
      head = head.fn;
    } while (head.kind === 'apply' && head !== this.focus?.expr);
    const fn = this.expr(head, inside(position, levels.application));
    return group(fn, this.arguments(args.reverse(), position));
  }

  /** Rewrites, lets and annotations: on one line, or one to a line. */
  private steps(first: Step, position: Position, gather = group): Doc {
    const parts: Doc[] = [];
    const tail = ending(position, levels.expression);
    let rest: Expr = first;
    do {
      parts.push(this.stepHead(rest), ' -', line(0));
      rest = rest.kind === 'delta' ? rest.proof : rest.body;
    } while (isStep(rest) && this.joins(rest, tail));
    return gather(parts, this.expr(rest, tail));
  }

  private stepHead(step: Step): Doc {
    switch (step.kind) {
      case 'rho':
        return group(
          `ρ${step.deep ? '+' : ''}${step.occurrences?.length ? `<${step.occurrences.join(' ')}>` : ''} `,
          this.expr(step.proof, at(levels.proof)),
          step.guide ? [line(2), this.guide(step.guide, { ...anywhere, inGuide: true })] : '',
        );
      case 'let':
        return group(
          [step.erased ? '{' : '[', step.name.text],
          step.classifier ? [' : ', this.lasting(step.classifier)] : '',
          [line(2), '= ', this.lasting(step.value), step.erased ? '}' : ']'],
        );
      case 'opacity':
        return `${step.open ? 'open' : 'close'} ${step.name.text}`;
      default:
        return [
          step.kind === 'chi' ? 'χ' : 'δ',
          step.type ? [' ', this.expr(step.type, at(levels.argument))] : '',
        ];
    }
  }

  private guide({ name, type }: Guide, position: Position): Doc {
    return [`@ ${name.text}. `, this.expr(type, position)];
  }

  private angled(expr: Expr | undefined): Doc {
    return expr ? ['<', this.expr(expr), '>'] : '';
  }

  private match(expr: ExprOf<'match'>): Doc {
    const head = [
      expr.recursion ? `μ ${expr.recursion.text}. ` : ["μ'", this.angled(expr.witness), ' '],
      this.expr(expr.scrutinee, noArrow),
    ];
    return this.cases(
      head,
      expr.motive,
      expr.branches.map((branch) => this.branch(branch)),
    );
  }

  /** An `if` or a `let`. */
  private shortMatch({ form, scrutinees, clauses }: ExprOf<'cases'>, tail: Position): Doc {
    const [{ patterns, body }, last] = [clauses[0]!, this.expr(clauses.at(-1)!.body, tail)];
    const subject = this.expr(scrutinees[0]!, { ...anywhere, last: form === 'let' });
    if (form === 'if')
      return group('if ', subject, line(2), 'then ', this.expr(body), line(2), 'else ', last);
    return group('let ', this.expr(patterns[0]!), ' = ', subject, ' in', line(0), last);
  }

  private cases(subject: Doc, motive: Expr | undefined, cases: readonly Doc[]): Doc {
    const head = group(
      subject,
      motive ? [softLine(4), '@', this.expr(motive, at(levels.argument))] : '',
    );
    if (cases.length === 0) return [head, ' { }'];
    return group(
      head,
      ' {',
      cases.map((each) => [line(0), each]),
      line(0),
      '}',
    );
  }

  /** Neighbours that were written with one body keep it, unless theirs have come to differ. */
  clauses(clauses: readonly Clause[]): Doc[] {
    return clauses.map((clause, i) => {
      const next = clauses[i + 1];
      const isShared = clause.sharesBody && next && !this.focus && sameTree(clause.body, next.body);
      return isShared ? group('| ', this.separated(clause.patterns, ',')) : this.clause(clause);
    });
  }

  clause({ patterns, body }: Pick<Clause, 'patterns' | 'body'>): Doc {
    return group(group('| ', this.separated(patterns, ','), ' ➔'), line(4), this.expr(body));
  }

  private branch({ label, fields, body }: Branch): Doc {
    const pattern = [
      label.text,
      ...fields.map(({ mode, name, isImplicit }) =>
        isImplicit ? `⦃${name.text}⦄` : marks[mode] + name.text,
      ),
    ];
    return group(`| ${pattern.join(' ')} ➔`, line(4), this.lasting(body));
  }
}
